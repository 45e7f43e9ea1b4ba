package read

import (
	"slices"
	"strings"
	"sync"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// contextLists lets products share their lists of references, and lists their
// references: a million labels tend to have a few hundred different ones.
type contextLists struct {
	mutex      sync.Mutex
	lists      map[string][]*archive.Reference
	references map[archive.Reference]*archive.Reference
}

func (c *contextLists) of(root *label.Node) []*archive.Reference {
	return c.share(mentionsIn(root))
}

func (c *contextLists) share(mentions []archive.Reference) []*archive.Reference {
	key := make([]byte, 0, 1024)
	for _, mention := range mentions {
		for _, part := range []string{string(mention.Role), mention.Name, mention.Type, mention.LID} {
			key = append(append(key, part...), 0)
		}
	}

	c.mutex.Lock()
	defer c.mutex.Unlock()
	if list, known := c.lists[string(key)]; known {
		return list
	}
	if c.lists == nil {
		c.lists, c.references = map[string][]*archive.Reference{}, map[archive.Reference]*archive.Reference{}
	}
	list := make([]*archive.Reference, 0, len(mentions))
	for _, mention := range mentions {
		if c.references[mention] == nil {
			archive.Clone((*string)(&mention.Role), &mention.Name, &mention.Type, &mention.LID)
			c.references[mention] = &mention
		}
		list = append(list, c.references[mention])
	}
	c.lists[string(key)] = list
	return list
}

// mentionsIn returns a label's targets, investigations and components, each once.
func mentionsIn(root *label.Node) []archive.Reference {
	var mentions []archive.Reference
	seen := map[archive.Reference]bool{}
	root.Walk(func(node *label.Node) bool {
		if !validate.IsContextOwner(node.Name) {
			return node.Space == root.Space && !strings.HasPrefix(node.Name, "File_Area")
		}
		links := node.All("Internal_Reference")
		if len(links) == 0 {
			links = []*label.Node{nil}
		}
		mention := archive.Reference{Name: node.Get("name"), Type: node.Get("type")}
		for _, link := range links {
			mention.LID = validate.Linked(link).LID
			mention.Role = roleOf(node.Name, mention, link.Get("reference_type"))
			if (mention.Name != "" || mention.LID != "") && !seen[mention] {
				seen[mention], mentions = true, append(mentions, mention)
			}
		}
		return false
	})
	return append(mentions, listedContext(root, mentions)...)
}

// listedContext returns the context that a data set, or a product from PDS3, names
// only in its Reference_List.
func listedContext(root *label.Node, named []archive.Reference) (mentions []archive.Reference) {
	switch root.Name {
	case archive.BundleClass, archive.CollectionClass, "Product_Data_Set_PDS3", "Product_Proxy_PDS3":
	default:
		return nil
	}
	for _, link := range root.Child("Reference_List").All("Internal_Reference") {
		_, role, _ := strings.Cut(link.Get("reference_type"), "_to_")
		mention := archive.Reference{Role: archive.Role(role), LID: validate.Linked(link).LID}
		if slices.Contains([]archive.Role{archive.Target, archive.Instrument, archive.Host, archive.Investigation}, mention.Role) &&
			mention.LID != "" &&
			!slices.Contains(mentions, mention) && !slices.ContainsFunc(named, func(r archive.Reference) bool { return r.Role == mention.Role }) {
			mentions = append(mentions, mention)
		}
	}
	return mentions
}

var hostTypes = []string{"host", "instrument host", "spacecraft", "lander", "rover", "airborne", "aircraft", "balloon", "suborbital rocket"}

// roleOf trusts a component's LID first and its reference_type last, as labels
// are apt to say "is_instrument" of anything.
func roleOf(element string, mention archive.Reference, referenceType string) archive.Role {
	switch element {
	case "Target_Identification":
		return archive.Target
	case "Investigation_Area":
		return archive.Investigation
	}
	kind := strings.ToLower(mention.Type)
	switch {
	case strings.Contains(mention.LID, ":context:instrument_host:"):
		return archive.Host
	case strings.Contains(mention.LID, ":context:instrument:") || kind == "instrument":
		return archive.Instrument
	case slices.Contains(hostTypes, kind) || referenceType == "is_instrument_host":
		return archive.Host
	case referenceType == "is_instrument" && kind == "":
		return archive.Instrument
	}
	return archive.Other
}
