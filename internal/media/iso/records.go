package iso

import (
	"encoding/binary"
	"slices"
	"strings"
)

const (
	flagFolder      = 0x02
	flagMoreExtents = 0x80
	// maxInlineName is how much of a Rock Ridge name fits beside the rest of a record.
	maxInlineName = 140
)

// both appends a number in both byte orders, as ISO 9660 writes most.
func both(to []byte, numbers ...int64) []byte {
	for _, number := range numbers {
		to = binary.BigEndian.AppendUint32(binary.LittleEndian.AppendUint32(to, uint32(number)), uint32(number))
	}
	return to
}

func both16(number uint16) []byte {
	return binary.BigEndian.AppendUint16(binary.LittleEndian.AppendUint16(nil, number), number)
}

func padEven(data []byte) []byte {
	return append(data, make([]byte, len(data)%2)...)
}

// appendWhole starts a new sector for an item that would straddle two.
func appendWhole(area, item []byte) []byte {
	if room := sector - len(area)%sector; len(item) > room {
		area = append(area, make([]byte, room)...)
	}
	return append(area, item...)
}

func (m *Image) shortDate() []byte {
	d := m.date
	return []byte{byte(d.Year() - 1900), byte(d.Month()), byte(d.Day()), byte(d.Hour()), byte(d.Minute()), byte(d.Second()), 0}
}

// record returns a directory record (ECMA-119, 9.1).
func (m *Image) record(id string, start, size int64, flags byte, systemUse []byte) []byte {
	head := slices.Concat(both([]byte{0, 0}, start, size), m.shortDate(), []byte{flags, 0, 0}, both16(1), []byte{byte(len(id))}, []byte(id))
	record := padEven(append(padEven(head), systemUse...))
	record[0] = byte(len(record))
	return record
}

// field returns an entry of the System Use Sharing Protocol, which carries Rock Ridge.
func field(signature string, data ...byte) []byte {
	return append([]byte{signature[0], signature[1], byte(4 + len(data)), 1}, data...)
}

// attributes returns the Rock Ridge mode and time of a folder, or for nil of a file.
func (m *Image) attributes(f *folder, named bool) []byte {
	const hasMode, hasName, hasTime, modified = 0x01, 0x08, 0x80, 0x02
	mode, links, present := int64(0o100644), int64(1), byte(hasMode|hasTime)
	if f != nil {
		mode, links = 0o40755, int64(2+f.subfolders)
	}
	if named {
		present |= hasName
	}
	return slices.Concat(field("RR", present), field("PX", both(nil, mode, links, 0, 0)...),
		field("TF", append([]byte{modified}, m.shortDate()...)...))
}

func nameFields(name string) []byte {
	const longest, continues = 250, 1
	if len(name) > longest {
		return append(field("NM", append([]byte{continues}, name[:longest]...)...), nameFields(name[longest:])...)
	}
	return field("NM", append([]byte{0}, name...)...)
}

// announce marks the root's first record as that of a Rock Ridge tree.
func announce(attributes []byte) []byte {
	const id, about, source = "RRIP_1991A", "ROCK RIDGE INTERCHANGE PROTOCOL", "IEEE P1282"
	extension := append([]byte{byte(len(id)), byte(len(about)), byte(len(source)), 1}, id+about+source...)
	return slices.Concat(field("SP", 0xbe, 0xef, 0), attributes, field("ER", extension...))
}

// encodeFolder returns a folder's records, and the long names that follow them.
func (m *Image) encodeFolder(t *tree, f *folder) (records, overflow []byte) {
	for i, each := range []*folder{f, f.parent} {
		var use []byte
		if !t.joliet {
			use = m.attributes(each, false)
			if i == 0 && f.parent == f {
				use = announce(use)
			}
		}
		records = append(records, m.record(string(rune(i)), each.start, each.size, flagFolder, use)...)
	}
	for _, each := range f.children {
		var use []byte
		if !t.joliet {
			name := nameFields(each.name)
			if len(each.name) > maxInlineName {
				overflow = appendWhole(overflow, name)
				at := int64(len(overflow) - len(name))
				name = field("CE", both(nil, f.start+sectors(f.size)+at/sector, at%sector, int64(len(name)))...)
			}
			use = append(m.attributes(each.folder, true), name...)
		}
		records = m.appendChild(records, t, each, use)
	}
	return append(records, make([]byte, -len(records)&(sector-1))...), overflow
}

func (m *Image) appendChild(records []byte, t *tree, each child, use []byte) []byte {
	if each.folder != nil {
		return appendWhole(records, m.record(each.id, each.folder.start, each.folder.size, flagFolder, use))
	}
	id, start, size := each.id, m.starts[each.file], m.files[each.file].Size
	if !t.joliet {
		id += ";1"
	}
	for ; size > m.maxExtent; start, size = start+m.maxExtent/sector, size-m.maxExtent {
		records = appendWhole(records, m.record(id, start, m.maxExtent, flagMoreExtents, use))
	}
	return appendWhole(records, m.record(id, start, size, 0, use))
}

// descriptor returns a tree's volume descriptor (ECMA-119, 8.4 and 8.5).
func (m *Image) descriptor(t *tree) []byte {
	d := make([]byte, sector)
	text := func(at, length int, value string) {
		value += strings.Repeat(" ", length)
		if t.joliet {
			value = ucs2(value)
		}
		copy(d[at:at+length], value)
	}
	copy(d, "\x01CD001\x01")
	if t.joliet {
		d[0] = 2
		copy(d[88:], "%/E")
	}
	text(8, 32, "")
	text(40, 32, m.label)
	copy(d[80:], both(nil, m.end))
	copy(d[120:], slices.Concat(both16(1), both16(1), both16(sector), both(nil, t.tableSize)))
	binary.LittleEndian.PutUint32(d[140:], uint32(t.tableStart))
	binary.BigEndian.PutUint32(d[148:], uint32(t.tableStart+sectors(t.tableSize)))
	copy(d[156:], m.record("\x00", t.folders[0].start, t.folders[0].size, flagFolder, nil))
	text(190, 3*128, "")
	text(574, 128, "PDSSITE")
	for _, at := range []int{702, 739, 776} {
		text(at, 37, "")
	}
	date, never := m.date.Format("20060102150405")+"00\x00", strings.Repeat("0", 16)+"\x00"
	copy(d[813:], date+date+never+never+"\x01")
	return d
}
