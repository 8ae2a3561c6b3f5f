package trace

import (
	"bufio"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"os"
)

func writeSpool(s *scan, numbers *numbering, work *workspace) (err error) {
	file, err := os.Create(s.job.SpoolPath)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	checksum := crc32.New(castagnoli)
	out := &scratch{file: file, writer: bufio.NewWriterSize(io.MultiWriter(file, checksum), 64<<10)}

	starts := work.newScratch()
	if err := writeRecords(s, numbers, out, starts); err != nil {
		return err
	}
	end := footer{
		Clients: int64(s.job.Clients), Requests: s.requests, Span: s.latest - s.earliest,
		Records: out.size, Dictionary: numbers.top.size + numbers.hashed.size, Labels: numbers.labels.size,
		Magic: spoolMagic,
	}
	for _, section := range []*scratch{starts, numbers.top, numbers.hashed, numbers.labels} {
		if err := section.copyTo(out.writer); err != nil {
			return err
		}
	}
	if err := errors.Join(binary.Write(out.writer, binary.LittleEndian, end), out.flush()); err != nil {
		return err
	}
	return binary.Write(file, binary.LittleEndian, checksum.Sum32())
}

func writeRecords(s *scan, numbers *numbering, out, starts *scratch) error {
	var (
		buffer   []byte
		started  uint64
		previous int64
	)
	startUpTo := func(client uint64) {
		for ; started <= client; started++ {
			buffer = binary.LittleEndian.AppendUint64(buffer[:0], uint64(out.size))
			starts.append(buffer)
			previous = s.earliest
		}
	}
	err := s.sorted.merge(func(r request) {
		startUpTo(r.client)
		buffer = binary.AppendUvarint(buffer[:0], uint64(r.at-previous))
		buffer = binary.AppendUvarint(buffer, numbers.content(r.key))
		out.append(buffer)
		previous = r.at
	})
	startUpTo(uint64(s.job.Clients))
	return err
}
