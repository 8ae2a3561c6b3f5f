package ndn

import (
	"bytes"
	"encoding/hex"
	"strings"
	"testing"
	"time"

	"github.com/ndnemu/ndnemu/internal/testkit/outside"
)

func read(t *testing.T, wire []byte) Packet {
	t.Helper()
	p, err := Read(wire)
	if size, sizeErr := Size(wire); err != nil || sizeErr != nil || size != len(wire) {
		t.Fatalf("%x: %v, %v, and a size of %d", wire, err, sizeErr, size)
	}
	return p
}

func fromHex(text string) []byte {
	wire, _ := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	return wire
}

func TestCapturedPacketsAreWrittenAsTheyWereRead(t *testing.T) {
	captured := outside.CapturedPackets(t)
	if len(captured) != 28 {
		t.Fatalf("%d packets were found", len(captured))
	}
	for number, wire := range captured {
		p := read(t, wire)
		if p.Interest != nil && !bytes.Equal(p.Interest.Encode(), p.Wire) {
			t.Errorf("Interest %d becomes %x", number, p.Interest.Encode())
		}
		// 28 lacks a reason, and gets one.
		if wrapped := p.Token != nil || p.Nack != 0 || p.Marked; wrapped && number != 28 && !bytes.Equal(p.Append(nil, p.Wire), wire) {
			t.Errorf("LpPacket %d becomes %x", number, p.Append(nil, p.Wire))
		}
	}
	if got := read(t, captured[19]).Interest; got.Name.String() != "/demo/file/32=metadata" || !got.CanBePrefix || !got.MustBeFresh || got.Lifetime != time.Second || got.Nonce != 0xc909a2a4 {
		t.Errorf("19 is read as %+v", got)
	}
	if got := read(t, captured[22]).Data; string(got.Content) != "hello ndn\n" || got.Freshness != 4*time.Second {
		t.Errorf("22 is read as %+v", got)
	}
	if read(t, captured[21]).Interest.Lifetime != 4*time.Second || read(t, captured[28]).Nack != NoRoute || !read(t, captured[29]).Marked {
		t.Error("a default, or the mark, is misread")
	}
}

func TestCommandsGetTheRepliesOfARealForwarder(t *testing.T) {
	captured := outside.CapturedPackets(t)
	for _, c := range []struct {
		number int
		face   uint64
		verb   Verb
		prefix string
	}{{1, 3, Register, "/demo"}, {3, 6, Register, "/py/doc"}, {5, 5, Register, "/old"}, {7, 257, Register, "/demo"}, {9, 16, Unregister, "/x"}} {
		command, is := ReadCommand(read(t, captured[c.number]).Interest.Name, c.face)
		got, want := command.Reply(), read(t, captured[c.number+1]).Data
		if !is || command.Verb != c.verb || command.Prefix.String() != c.prefix || !bytes.Equal(got.Name, want.Name) || !bytes.Equal(got.Content, want.Content) {
			t.Errorf("%d is read as %+v, and gets %x", c.number, command, got.Wire)
		}
		if c.number == 7 && !bytes.Equal(got.Wire, want.Wire) {
			t.Errorf("the signed reply is %x", got.Wire)
		}
	}
}

func TestOtherCommandsAreRefused(t *testing.T) {
	register := func(parameters string) Name {
		return NameOf("/localhop/nfd/rib/register").With(Component{Generic, fromHex(parameters)})
	}
	for status, names := range map[string][]Name{
		"6601c8":   {register("6802 0700")},
		"66020190": {NameOf("/localhost/nfd/rib/register"), register("6800"), register("6805 0700")},
		"660201f5": {NameOf("/localhost/nfd"), NameOf("/localhost/nfd/faces/create/x"), register("6805 0700 690109")},
	} {
		for _, name := range names {
			if command, is := ReadCommand(name, 1); !is || !bytes.HasPrefix(command.Reply().Content[2:], fromHex(status)) {
				t.Errorf("%s gets %x", name, command.Reply().Content)
			}
		}
	}
	if _, is := ReadCommand(NameOf("/localhost/app"), 1); is {
		t.Error("an application's own name is taken for a command")
	}
}

var brokenPackets = map[string]string{
	"cut short":                "0505 0703 0801",
	"no name":                  "0506 0a0401020304",
	"empty name":               "0502 0700",
	"component past its name":  "0505 0703 080561",
	"component of type 0":      "0505 0703 000161",
	"short digest":             "0505 0703 010161",
	"short nonce":              "0508 0703080161 0a0101",
	"lifetime of three bytes":  "050a 0703080161 0c03000001",
	"critical element":         "0507 0703080161 3100",
	"out of order":             "0509 0703080161 1200 2100",
	"Data with no name":        "0600",
	"Nack around Data":         "640d fd032000 5007 0605 0703080161",
	"one of several fragments": "640c 530102 5007 0505 0703080161",
	"unknown link field":       "6404 fd03c000",
	"field after the fragment": "640c 5007 0505 0703080161 620101",
	"two packets in one":       "640b 5009 0505 0703080161 0500",
}

func TestBrokenPacketsAreRefused(t *testing.T) {
	for fault, text := range brokenPackets {
		if _, err := Read(fromHex(text)); err == nil {
			t.Errorf("%s: no error", fault)
		}
	}
	for text, refused := range map[string]bool{"06fd225c": false, "06fd225d": true, "05ffffffffffffffffff": true, "47": true, "05fd22": false, "fd00": false} {
		if _, err := Size(fromHex(text)); (err != nil) != refused {
			t.Errorf("the size of %s gives %v", text, err)
		}
	}
}

const withExtras = "051b 0703080161 1e05 0703080168 0a0401020304 220107 fc0109 240142"

func TestWhatMayBeIgnoredIsPassedOn(t *testing.T) {
	wire := fromHex(withExtras)
	if got := read(t, wire).Interest; !bytes.Equal(got.Encode(), wire) || got.HopLimit != 7 {
		t.Errorf("it becomes %x", got.Encode())
	}
	if idle := read(t, fromHex("6404 fd034800")); idle.Interest != nil || idle.Data != nil {
		t.Errorf("an idle packet is read as %+v", idle)
	}
}

func TestNothingWrittenPassesTheLimit(t *testing.T) {
	largest := NewData(NameOf("/a"), 0, make([]byte, MaxPacket-52)).Wire
	if len(largest) != MaxPacket || !bytes.Equal(Header{Token: []byte{1}}.Append(nil, largest), largest) || len(Header{Nack: NoRoute}.Append(nil, largest)) != 0 {
		t.Errorf("a packet of %d bytes is wrapped", len(largest))
	}
}

func FuzzRead(f *testing.F) {
	for _, text := range brokenPackets {
		f.Add(fromHex(text))
	}
	interest := (&Interest{Name: NameOf("/a/b"), CanBePrefix: true, MustBeFresh: true, HasNonce: true, HasHopLimit: true}).Encode()
	f.Add(Header{Token: []byte{1}, Nack: Congestion, Marked: true}.Append(nil, interest))
	f.Add(NewData(NameOf("/a"), time.Second, []byte("b")).Wire)
	f.Fuzz(func(t *testing.T, wire []byte) {
		size, sizeErr := Size(wire)
		p, err := Read(wire)
		if err != nil || sizeErr != nil {
			return
		}
		if size != len(wire) {
			t.Fatalf("%d bytes were read of a packet of %d", len(wire), size)
		}
		if p.Interest == nil {
			return
		}
		written := p.Interest.Encode()
		if again := read(t, written).Interest; !bytes.Equal(again.Encode(), written) || again.Nonce != p.Interest.Nonce || again.Lifetime != p.Interest.Lifetime || again.Name.String() != p.Interest.Name.String() {
			t.Fatalf("%+v comes back as %+v", p.Interest, again)
		}
	})
}

func FuzzCommand(f *testing.F) {
	f.Add(fromHex("680b 0706080464656d6f 6a0100"))
	f.Add(fromHex("6808 0700 690101 6c0103"))
	f.Fuzz(func(t *testing.T, parameters []byte) {
		name := NameOf("/localhost/nfd/rib/register").With(Component{Generic, parameters})
		command, _ := ReadCommand(name, 1)
		if reply, err := Read(command.Reply().Wire); err != nil || !bytes.Equal(reply.Data.Name, name) {
			t.Fatalf("the reply is %+v, %v", reply, err)
		}
	})
}
