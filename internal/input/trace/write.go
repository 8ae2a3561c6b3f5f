package trace

import (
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
	out := &scratch{sink: io.MultiWriter(file, checksum)}

	starts := work.newScratch()
	span, err := writeRecords(s, numbers, out, starts)
	if err := errors.Join(err, out.flush()); err != nil {
		return err
	}
	end := footer{
		Clients: int64(s.job.Clients), Requests: s.requests, Span: span,
		Records: out.size(), Dictionary: numbers.top.size() + numbers.hashed.size(), Labels: numbers.labels.size(),
		Magic: spoolMagic,
	}
	sections := []*scratch{starts, numbers.top, numbers.hashed, numbers.labels}
	if numbers.sizes != nil {
		sections, end.Magic = append(sections, numbers.sizes.scratch), sizedSpoolMagic
	}
	for _, section := range sections {
		if err := section.copyTo(out.sink); err != nil {
			return err
		}
	}
	if err := binary.Write(out.sink, binary.LittleEndian, end); err != nil {
		return err
	}
	return binary.Write(file, binary.LittleEndian, checksum.Sum32())
}

func writeRecords(s *scan, numbers *numbering, out, starts *scratch) (span int64, err error) {
	var (
		started  uint64
		previous int64
	)
	startUpTo := func(client uint64) {
		for ; started <= client; started++ {
			starts.extend(binary.LittleEndian.AppendUint64(starts.pending, uint64(out.size())))
			previous = s.earliest
		}
	}
	err = s.stream(func(r request) {
		startUpTo(r.client)
		wait := binary.AppendUvarint(out.pending, uint64(r.at-previous))
		out.extend(binary.AppendUvarint(wait, numbers.content(r.key)))
		previous, span = r.at, max(span, r.at-s.earliest)
	})
	startUpTo(uint64(s.job.Clients))
	return span, err
}
