package pds3

import (
	"cmp"
	"strings"

	"github.com/pdssite/pdssite/internal/pds3/odl"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

// subjects gives, for each catalogue object, the class into which PDS4 migrates it and the kind in its key.
var subjects = map[string]struct{ class, kind string }{
	"MISSION":         {"Mission_PDS3", "mission"},
	"INSTRUMENT_HOST": {"Instrument_Host_PDS3", "host"},
	"INSTRUMENT":      {"Instrument_PDS3", "instrument"},
	"TARGET":          {"Target_PDS3", "target"},
}

// VolumeID returns that which a VOLDESC.CAT gives, and whether the text is one.
func VolumeID(text []byte) (id string, isVolume bool) {
	parsed, err := odl.Parse(text)
	if err != nil {
		return "", false
	}
	return label.Collapse(parsed.Block("VOLUME").Get("VOLUME_ID")), parsed.Block("VOLUME") != nil
}

// identifyCatalogue reports whether the label is a catalogue file, which then stands for its first object.
func (t *translator) identifyCatalogue(root *label.Node) bool {
	for _, block := range t.top.Children {
		get := func(name string) string { return first(gather(block, name)) }
		_, isSubject := subjects[block.Name]
		switch {
		case !block.IsBlock:
			continue
		case block.Name == "VOLUME" && block.Get("VOLUME_ID") != "":
			t.volume(root, block)
		case block.Name == "DATA_SET" && get("DATA_SET_ID") != "":
			t.dataSet(root, block)
		case isSubject && cmp.Or(get(block.Name+"_ID"), get(block.Name+"_NAME")) != "":
			t.subject(root, block)
		default:
			continue
		}
		return true
	}
	return false
}

// carry copies keywords from anywhere within a catalogue object, under their names in PDS4.
func (t *translator) carry(to *label.Node, block *odl.Statement, names ...string) {
	for _, name := range names {
		for _, holder := range append([]*odl.Statement{block}, block.Blocks(block.Name+"_INFORMATION")...) {
			for _, text := range holder.All(name) {
				t.set(to, strings.ToLower(name), prose(text))
			}
		}
	}
}

func (t *translator) volume(root *label.Node, block *odl.Statement) {
	id := label.Collapse(block.Get("VOLUME_ID"))
	root.Name = VolumeClass
	t.addIdentity(root, identity{
		id: lidvid.PDS3("volume", strings.ToUpper(id)), title: strings.TrimSuffix(id+": "+block.Get("VOLUME_NAME"), ": "),
		date: block.Get("PUBLICATION_DATE"), author: block.Block("DATA_PRODUCER").Get("FULL_NAME"),
	})
	t.referTo(root, block.All("DATA_SET_ID"))
	t.carry(t.add(root, "Volume_PDS3"), block, "VOLUME_ID", "VOLUME_NAME", "VOLUME_SET_ID", "DESCRIPTION")
}

func (t *translator) dataSet(root *label.Node, block *odl.Statement) {
	values := func(names ...string) []string { return gather(block, names...) }
	id := strings.ToUpper(first(values("DATA_SET_ID")))
	root.Name = DataSetClass
	cited := t.addIdentity(root, identity{
		id: lidvid.PDS3(id), title: cmp.Or(first(values("DATA_SET_NAME")), id),
		date: first(values("DATA_SET_RELEASE_DATE")), author: strings.Join(values("PRODUCER_FULL_NAME"), "; "),
	})
	t.set(cited, "description", prose(cmp.Or(block.Block("DATA_SET_INFORMATION"), block).Get("ABSTRACT_DESC", "DATA_SET_DESC")))
	t.addContext(root, values)
	t.carry(t.add(root, "Data_Set_PDS3"), block,
		"DATA_SET_ID", "DATA_SET_NAME", "DATA_SET_RELEASE_DATE", "PRODUCER_FULL_NAME", "ARCHIVE_STATUS", "DATA_SET_TERSE_DESC")
}

func (t *translator) subject(root *label.Node, block *odl.Statement) {
	kind := block.Name
	s := &Subject{Kind: kind, Name: first(gather(block, kind+"_NAME")), ID: first(gather(block, kind+"_ID"))}
	s.Name, s.Hosts = cmp.Or(s.Name, s.ID), gather(block, "INSTRUMENT_HOST_ID")
	key := cmp.Or(s.ID, s.Name)
	if kind == "INSTRUMENT" && s.Hosts != nil {
		key = s.Hosts[0] + "." + key
	}
	root.Name, t.Subject = "Product_"+subjects[kind].class, s
	t.addIdentity(root, identity{
		id: lidvid.PDS3(subjects[kind].kind, strings.ToUpper(key)), title: s.Name, aliases: gather(block, kind+"_ALIAS_NAME"),
	})
	if kind == "INSTRUMENT" { // an instrument's aliases count as its IDs, and its key is none
		root.Child("Identification_Area").Child("Alias_List").Children = nil
	}
	t.carry(t.add(root, subjects[kind].class), block,
		kind+"_ID", kind+"_NAME", kind+"_TYPE", kind+"_START_DATE", kind+"_STOP_DATE", kind+"_DESC")
}
