package lidvid

import "strings"

// A PDS3 product has no LID. In its place stands a key, which is no URN so that nobody takes it for one:
//
//	pds3:DATA_SET_ID
//	pds3:DATA_SET_ID:PRODUCT_ID
//	pds3:DATA_SET_ID:path:PATH   without a PRODUCT_ID of its own
//	pds3:path:PATH               without a data set
//	pds3:KIND:ID                 for a volume, mission, host, instrument or target
//
// A DATA_SET_ID is in upper case, and so differs from each kind. URLs follow from keys, which must never change.
const pds3Prefix = "pds3:"

var escapes = [...][2]string{{"%", "%25"}, {":", "%3A"}, {"/", "%2F"}}

// PDS3 returns the key with some fields.
func PDS3(fields ...string) ID {
	key := pds3Prefix[:len(pds3Prefix)-1]
	for _, field := range fields {
		for _, escape := range escapes {
			field = strings.ReplaceAll(field, escape[0], escape[1])
		}
		key += ":" + field
	}
	return ID{LID: key}
}

// IsPDS3 reports whether an ID is such a key.
func (id ID) IsPDS3() bool { return strings.HasPrefix(id.LID, pds3Prefix) }

// Native returns the DATA_SET_ID in a key, and the PRODUCT_ID, path or other name. Either may be "".
func (id ID) Native() (dataSet, product string) {
	key, isKey := strings.CutPrefix(id.LID, pds3Prefix)
	if !isKey {
		return "", ""
	}
	first, _, hasMore := strings.Cut(key, ":")
	if first != "" && (first[0] < 'a' || first[0] > 'z') {
		dataSet = unescape(first)
	}
	if hasMore {
		product = unescape(id.Name())
	}
	return dataSet, product
}

func unescape(field string) string {
	for i := len(escapes) - 1; i >= 0; i-- {
		field = strings.ReplaceAll(field, escapes[i][1], escapes[i][0])
	}
	return field
}

// Shown returns what the archive itself calls a product: its LIDVID, or DATA_SET_ID:PRODUCT_ID as PDS3 labels refer to one.
func (id ID) Shown() string {
	dataSet, product := id.Native()
	switch {
	case !id.IsPDS3():
		return id.String()
	case dataSet != "" && product != "":
		return dataSet + ":" + product
	}
	return dataSet + product
}
