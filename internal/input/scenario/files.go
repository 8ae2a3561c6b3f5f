package scenario

import (
	"fmt"
	"reflect"

	"github.com/ndnemu/ndnemu/caching"
)

// Files makes each of a producer's contents a file of many chunks.
type Files struct {
	Chunks  int         `yaml:"chunks,short" example:"100" min:"1" max:"1048576"`
	Lengths string      `yaml:"lengths" default:"fixed" oneof:"fixed geometric"`
	Except  []Exception `yaml:"except,omitempty"`
}

// Geometric is the Lengths of files whose Chunks is a mean.
const Geometric = "geometric"

// Exception gives some files a length of their own.
type Exception struct {
	Files  []uint64 `yaml:"files" example:"[1, 2]" min:"1"`
	Chunks int      `yaml:"chunks" example:"1000" min:"1" max:"1048576"`
}

// checkFiles runs after the producers and clients have their prefixes and contents.
func (s *Scenario) checkFiles(root cursor) error {
	byPrefix := map[string]*Files{}
	for i, producer := range s.Producers {
		if producer.Files == nil {
			continue
		}
		c := root.child("producers").item(i)
		if known := byPrefix[producer.Prefix]; known != nil && !reflect.DeepEqual(known, producer.Files) {
			return c.child("files").errorf("write the same, or leave it out", "the earlier producer of %s has other files", quote(producer.Prefix))
		}
		if err := producer.checkFiles(c); err != nil {
			return err
		}
		byPrefix[producer.Prefix] = producer.Files
	}
	for i := range s.Producers {
		s.Producers[i].Files = byPrefix[s.Producers[i].Prefix]
	}
	for i, client := range s.Clients {
		switch c := root.child("clients").item(i); {
		case len(byPrefix) > 0 && s.ProducerFor(client.Prefix).Files != nil:
		case client.ChunkRate != 0:
			return c.child("chunk_rate").errorf("remove it, or add for example `files: 100` to the producer", "%s has no files of chunks", quote(client.Prefix))
		case client.Window != nil && client.Arrivals != Windowed:
			return c.child("window").errorf("write `arrivals: window` and no rate, or add for example `files: 100` to the producer",
				"under %s arrivals a window is of the chunks of a download, and %s has no files", client.Arrivals, quote(client.Prefix))
		}
	}
	return nil
}

func (p *Producer) checkFiles(c cursor) error {
	if p.Contents == 0 || p.Contents > caching.MaxFile {
		return c.child("files").errorf(fmt.Sprintf("give contents from 1 to %d", caching.MaxFile), "files need a catalogue of their number")
	}
	listed := map[uint64]bool{}
	for i, exception := range p.Files.Except {
		if err := checkFileNumbers(c.child("files").child("except").item(i), exception.Files, p.Contents, listed); err != nil {
			return err
		}
	}
	return nil
}

// checkFileNumbers checks the key files of a section.
func checkFileNumbers(c cursor, files []uint64, contents uint64, listed map[uint64]bool) error {
	for i, file := range files {
		if file > contents {
			return c.child("files").item(i).refuse(fmt.Sprintf("write a number from 1 to %d, the producer's contents", contents))
		}
		if listed[file] {
			return c.child("files").item(i).errorf("list it once", "file %d is listed twice", file)
		}
		listed[file] = true
	}
	return nil
}
