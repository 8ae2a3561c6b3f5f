package trace

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"os"
	"sync"
	"time"
)

// Spool is a prepared trace. Its methods are safe to call from several goroutines.
type Spool struct {
	file                                *os.File
	footer                              footer
	records, starts, dictionary, labels *io.SectionReader
	sizes                               *io.SectionReader // nil if it has none
	loadSizes                           func() (*Sizes, error)
	contents                            contentCount
}

var errDamaged = errors.New("it is damaged or comes from another version")

// Open checks a spool from end to end, and keeps the file open until Close.
func Open(spoolPath string) (*Spool, error) {
	file, err := os.Open(spoolPath)
	if err != nil {
		return nil, err
	}
	s := &Spool{file: file}
	s.loadSizes = sync.OnceValues(s.readSizes)
	if err := s.load(); err != nil {
		file.Close()
		return nil, s.failure(err)
	}
	return s, nil
}

func (s *Spool) failure(err error) error { return fmt.Errorf("trace spool %s: %w", s.Path(), err) }

func (s *Spool) load() error {
	info, err := s.file.Stat()
	if err != nil {
		return err
	}
	body := info.Size() - footerSize - checksumSize
	if body < 0 {
		return errDamaged
	}
	var tail struct {
		Footer   footer
		Checksum uint32
	}
	if err := binary.Read(io.NewSectionReader(s.file, body, footerSize+checksumSize), binary.LittleEndian, &tail); err != nil {
		return err
	}
	f := tail.Footer
	if f.Magic != spoolMagic && f.Magic != sizedSpoolMagic || f.Clients < 1 || f.Clients > math.MaxInt32 || f.Requests < 0 || f.Span < 0 {
		return errDamaged
	}
	s.footer = f
	var offset int64
	sizes := []int64{f.Records, 8 * (f.Clients + 1), f.Dictionary, f.Labels}
	for i, section := range []**io.SectionReader{&s.records, &s.starts, &s.dictionary, &s.labels} {
		if sizes[i] < 0 || sizes[i] > body-offset {
			return errDamaged
		}
		*section = io.NewSectionReader(s.file, offset, sizes[i])
		offset += sizes[i]
	}
	if f.Magic == sizedSpoolMagic {
		s.sizes, offset = io.NewSectionReader(s.file, offset, body-offset), body
	}
	checksum := crc32.New(castagnoli)
	if _, err := io.Copy(checksum, io.NewSectionReader(s.file, 0, body+footerSize)); err != nil {
		return err
	}
	if offset != body || checksum.Sum32() != tail.Checksum {
		return errDamaged
	}
	return nil
}

// Close ends the use of the spool and its cursors.
func (s *Spool) Close() error { return s.file.Close() }

// Path is the path that Open was given.
func (s *Spool) Path() string { return s.file.Name() }

// Clients is the number of clients that the trace was spread over.
func (s *Spool) Clients() int { return int(s.footer.Clients) }

// Requests is the number of records of all clients.
func (s *Spool) Requests() int64 { return s.footer.Requests }

// Span is the largest Record.At.
func (s *Spool) Span() time.Duration { return time.Duration(s.footer.Span) }

// Label is a content's name as the trace spells it. It searches the file, so it takes microseconds.
// The spools of one PrepareAll know each other's names.
func (s *Spool) Label(content uint64) (string, bool) {
	if content >= firstNumeric && content < firstHashed {
		return numericLabel(content), true
	}
	raw := make([]byte, entrySize)
	low, high := int64(0), s.dictionary.Size()/entrySize
	for low < high {
		middle := (low + high) / 2
		if content >= 1 && content <= uint64(high) && low == 0 {
			middle = int64(content) - 1 // where a top name must be
		}
		if _, err := s.dictionary.ReadAt(raw, middle*entrySize); err != nil {
			return "", false
		}
		switch entry := decodeEntry(raw); {
		case entry.content < content:
			low = middle + 1
		case entry.content > content:
			high = middle
		default:
			return s.readLabel(entry)
		}
	}
	return "", false
}

func (s *Spool) readLabel(entry dictionaryEntry) (string, bool) {
	if entry.length > maxLine || entry.offset > uint64(s.labels.Size()) {
		return "", false
	}
	label := make([]byte, entry.length)
	if _, err := s.labels.ReadAt(label, int64(entry.offset)); err != nil {
		return "", false
	}
	return string(label), true
}

// Contents gives the numbers of those of some names that the trace has. It cannot tell whether the trace has
// a name that is a plain number, and takes it that it does.
func (s *Spool) Contents(names []string) map[string]uint64 {
	numbers := map[string]uint64{}
	for _, name := range names {
		// A name whose own number was taken has one of the next.
		const clashes = 4
		for content := keyOf([]byte(name)).content(); content <= keyOf([]byte(name)).content()+clashes; content++ {
			if label, _ := s.Label(content); label == name {
				numbers[name] = content
			}
		}
	}
	for top := uint64(1); len(numbers) > 0; top++ {
		label, known := s.Label(top)
		if !known {
			break
		}
		if _, wanted := numbers[label]; wanted {
			numbers[label] = top
		}
	}
	return numbers
}
