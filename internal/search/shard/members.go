package shard

import (
	"strings"

	"github.com/pdssite/pdssite/internal/jsontext"
)

// Member is one of the sites that a portal joins.
type Member struct {
	// Root is the site's URL with a final slash, absolute or relative to the portal.
	Root  string
	Title string
	// Hash is that of the site's site.json when it was joined.
	Hash string
	// Status is the site's, when it was joined.
	Status string
}

// MemberOf returns the place in Members of the site that a URL leads into, or -1.
func (m *Manifest) MemberOf(url string) int {
	found := -1
	for i, member := range m.Members {
		if strings.HasPrefix(url, member.Root) && (found < 0 || len(member.Root) > len(m.Members[found].Root)) {
			found = i
		}
	}
	return found
}

// InMember returns a record's URL as the member that it leads into has it.
func (m *Manifest) InMember(url string) string {
	if i := m.MemberOf(url); i >= 0 {
		return url[len(m.Members[i].Root):]
	}
	return url
}

func appendMembers(json []byte, members []Member) []byte {
	if len(members) == 0 {
		return json
	}
	json = append(jsontext.AppendName(json, "members"), '[')
	for _, member := range members {
		json = appendText(append(jsontext.AppendComma(json), '{'), "root", member.Root)
		json = appendText(json, "status", member.Status)
		json = append(appendText(appendText(json, "title", member.Title), "hash", member.Hash), '}')
	}
	return append(json, ']')
}

func decodeMember(reader *jsontext.Reader) (member Member) {
	reader.Object(func(name string) {
		switch name {
		case "root":
			member.Root = reader.String()
		case "title":
			member.Title = reader.String()
		case "status":
			member.Status = reader.String()
		case "hash":
			member.Hash = reader.String()
		default:
			reader.Skip()
		}
	})
	return member
}
