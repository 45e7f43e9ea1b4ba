// Package shard is the format of the search index, with its writer and reader.
//
// # Segments and trees
//
// site.json (see Manifest) lists segments. A segment numbers its records from 0 in
// LIDVID order, and has eight trees. A tree is a sorted list of entries, cut
// into blocks. Each block is one JSON file, a shard, named by the 64-bit xxHash
// of its bytes: hash 3fa2… is index/3f/a2….json.
//
// A block holds its entries column by column, and omits empty columns:
//
//	{"shared":[0,13],"keys":["target_name\txmars","phobos"],
//	 "runs":["BBI","HA"],"labels":["Mars","Phobos"]}
//
// A key is the first shared[i] bytes of the key before it, then keys[i]. Keys
// are in byte order, and may repeat.
//
// runs[i] is a set of records' slots (see below), as whole numbers in base 64 (A–Z a–z 0–9
// - _). Each digit gives five bits, lowest first, and has bit 32 set if another
// follows. A run of consecutive slots starts with twice the number of slots
// skipped since the last run. If that number is odd, the next one is the run's
// length less two; otherwise the length is one. Above, "BBI" is 1, 1, 8: Mars is
// in records 0, 1, 2 and 7. "HA" is 7, 0: Phobos is in 3 and 4. A value that a
// whole collection shares is one run. A long set continues in further entries
// with the same key.
//
// A segment's "stretches" divide its records: they are the lengths of consecutive
// groups, such as [2,300,5]. Each takes 256 slots, or 4, 16, 64… times that if it
// needs them, and its records have the first of those. Record 2 then has slot 256,
// and record 302 has slot 1280. A run may cover spare slots, which stand for nothing.
// Without stretches, as above, a record's slot is its number.
//
// "counts" is a column of whole numbers. "records" is a column of records, each
// given as its changes to the one before it in the block:
//
//	"names":["lid","target_name"],
//	"records":[[[0,"urn:nasa:pds:a:b:x1"],[1,"Mars","Io"]], [[0,[18,"2",0]],[1,0]]]
//
// A change is the field's place in "names" and then all its values; one with no
// values removes the field. Changes are in the order of their names. A value is a
// string; or 0 for the value that was at its position; or [m,"text",n] for the
// first m bytes of that value, the text, and its last n bytes. Above, the second
// record has the LID urn:nasa:pds:a:b:x2 and the one target Mars.
//
// A branch is a block whose labels are the hashes of other blocks. No key in a
// block is less than its branch entry's key, or greater than the next entry's.
// A tree's top branch stands in site.json, with the tree's height: the number
// of branch levels below that one. Its member "first" repeats the hashes of the
// branches that most searches start with, for a page to load beside the engine.
//
// # Keys
//
// Tabs separate the parts of a key; folded text never has one.
//
//	values     FIELD \t KIND SORTKEY [\t TEXT]   runs, label
//	summaries  the first key of a values block   runs, label
//	words      STEM \t IMPACT                    runs
//	positions  STEM \t FIELD \t N \t OFFSET [\t WORD]   runs
//	spellings  WORD                              count
//	fields     FIELD                             record
//	rows, properties   (none)                    record
//
// values has every distinct value. KIND and SORTKEY are those of field.Kind.
// Numbers and versions add their folded TEXT, for wildcards. The label is the
// value as first written, where the key does not give that back; or a tab and
// then, encoded as runs, the places of the bytes that are ASCII capitals.
//
// summaries has the union of the runs of each values block that lies within one
// field, labelled with that block's hash. A wide range reads these, and only the
// two blocks at its ends. Sorts and facets use them to pass over blocks.
//
// words groups a stem's records by all that ranking needs (see Impact).
//
// positions says that a word is at an OFFSET in the Nth value of a field. WORD
// is given where it differs from the stem. Labels made from one template have
// their words in the same places, so positions collapse into runs too.
//
// spellings counts each unstemmed word, for wildcards and suggestions.
//
// fields describes each field (see FieldInfo). rows holds the few fields that a
// list of results shows, and properties holds them all. In those two, a branch's
// key is the number of its block's first record, as 8 hex digits.
//
// Where site.json names DefinitionsPath, that file defines the attributes.
//
// # Earlier formats
//
// Format 2 has no stretches, and knows no dictionary: each value's kind follows from its spelling. It lacks
// field.Declarations, field.Dates, field.Topics and definitions, and a date that ends a
// span is its first instant.
//
// Format 1 has the same trees. It also lacks the fields that field.Written names, the
// mark of fields that repeat, a PDS3 data set's own names in its row, and "first".
// Its sites have no catalogue.
package shard
