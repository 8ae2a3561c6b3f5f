package caching

// Guide is a Placement with tags that also runs at the clients of files: it tags the Interest for each
// chunk, and sees the Data. One instance serves all clients, so it keeps its state in the Download.
type Guide interface {
	Ask(download *Download, interest *Packet)
	Learn(download *Download, data *Packet)
}

// Download is one client's fetching of one file.
type Download struct {
	Chunks int // in the file
	// Notes are the guide's own, and zero at first.
	Notes [4]int
}
