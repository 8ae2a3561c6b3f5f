package caching

// Name identifies one Data packet. It is an interned prefix and a number under that prefix, so that
// names compare and hash as integers.
type Name uint64

// Prefix is the index of an interned name prefix.
type Prefix uint16

// Limits of what a Name holds.
const (
	MaxPrefixes = 4000
	MaxContent  = 1<<contentBits - 1
	MaxFile     = 1<<(contentBits-chunkBits) - 1
	MaxChunks   = 1 << chunkBits
)

const (
	contentBits = 50
	chunkBits   = 20
	chunkedFlag = 1 << contentBits
	privateFlag = chunkedFlag << 1
	prefixShift = contentBits + 2
)

// ContentName names a shareable content of one packet.
func ContentName(prefix Prefix, content uint64) Name {
	return Name(uint64(prefix)<<prefixShift | content&MaxContent)
}

// PrivateName names one-off content that nobody else asks for.
func PrivateName(prefix Prefix, serial uint64) Name {
	return ContentName(prefix, serial) | privateFlag
}

// ChunkName names one chunk, counted from 0, of a file.
func ChunkName(prefix Prefix, file uint64, chunk int) Name {
	return ContentName(prefix, file<<chunkBits|uint64(chunk)) | chunkedFlag
}

// Prefix is the prefix that the client asked under.
func (n Name) Prefix() Prefix { return Prefix(n >> prefixShift) }

// Private reports whether the content is one-off.
func (n Name) Private() bool { return n&privateFlag != 0 }

// Chunked reports whether the name is a chunk of a file.
func (n Name) Chunked() bool { return n&chunkedFlag != 0 }

// Content is the content's number, or for a chunk its file's. Catalogues count from 1.
func (n Name) Content() uint64 {
	if n.Chunked() {
		return uint64(n&MaxContent) >> chunkBits
	}
	return uint64(n & MaxContent)
}

// Chunk is the position in the file, from 0. Content of one packet is its own chunk 0.
func (n Name) Chunk() int {
	if n.Chunked() {
		return int(n & (MaxChunks - 1))
	}
	return 0
}

// File is the name of chunk 0, which stands for the whole file.
func (n Name) File() Name { return n - Name(n.Chunk()) }
