package topic

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/internal/search/text"
)

// usage is how labels use one LID, or one bare name.
type usage struct {
	mentions []mention
	context  *archive.Product
	count    int
	// borneOut is what bearsOutName says of a LID.
	borneOut bool
	roles    tally[archive.Role]
	// names are as written, and folded without regard to case. hosts are those of the same labels.
	names, folded, kinds, hosts tally[string]
}

// Gather finds the topics of a related archive.
func Gather(a *archive.Archive) *Topics {
	t := &Topics{byMention: map[mention]*Topic{}, byContext: map[*archive.Product]*Topic{}}
	usages := usagesIn(a)
	byKey, byName := map[key]*Topic{}, map[key][]*Topic{}
	smallBodies := map[string]bool{}
	for _, u := range usages {
		if kind := u.kinds.commonest(); kind == "asteroid" || kind == "comet" {
			smallBodies[u.folded.commonest()] = true
		}
	}
	for _, u := range usages {
		k := u.key(smallBodies)
		if taken := byKey[k]; taken != nil && u.context != nil && !slices.ContainsFunc(taken.lids, u.isPlainly) {
			k.scope += "\n" + strings.Join(u.ownNames(), ".")
			u.disown(k.name)
		}
		topic := byKey[k]
		if topic == nil && u.context == nil && !smallBodies[k.name] {
			topic = namesake(byName[key{role: k.role, name: k.name}], k)
		}
		if topic == nil {
			topic = &Topic{Role: k.role, archive: a, key: k, spellings: tally[string]{}}
			byKey[k], t.All = topic, append(t.All, topic)
		}
		t.add(topic, u)
		for name := range u.folded {
			byName[key{role: k.role, name: name}] = append(byName[key{role: k.role, name: name}], topic)
		}
	}
	for _, topic := range t.All {
		topic.Names = topic.spellings.ranked()
		topic.Name, topic.Page = cmp.Or(topic.Names...), topic.Stem()+".html"
		if len(topic.Context) > 0 {
			topic.Name, topic.Page = cmp.Or(topic.Name, topic.Context[0].Heading()), topic.Context[0].Page()
		}
	}
	slices.SortStableFunc(t.All, func(x, y *Topic) int { return strings.Compare(text.Fold(x.Name), text.Fold(y.Name)) })
	t.addProducts(a)
	return t
}

// namesake returns the topic that a bare name means among those that have been called so, or nil.
func namesake(called []*Topic, k key) *Topic {
	called = slices.Compact(slices.Clone(called))
	if at := slices.IndexFunc(called, func(other *Topic) bool { return other.key.scope == k.scope }); at >= 0 {
		return called[at]
	}
	// Where either side names no host, only an instrument that has the name alone can be meant.
	if len(called) == 1 && (k.scope == "" || strings.HasPrefix(called[0].key.scope, "urn:")) {
		return called[0]
	}
	return nil
}

// usagesIn returns the LIDs that bear out their names first, then other LIDs, then bare
// names. Among those, the ones with a label of their own come first, and then the commonest.
func usagesIn(a *archive.Archive) []*usage {
	// Products share their lists, so a million of them make a few hundred.
	counts, lists := map[contextID]int{}, [][]*archive.Reference{}
	for _, product := range a.Products {
		if len(product.Context) > 0 && product.Origin == archive.Labelled {
			each := archive.IDOf(product.Context)
			counts[each]++
			if counts[each] == 1 {
				lists = append(lists, product.Context)
			}
		}
	}
	var all []*usage
	byIdentity := map[mention]*usage{}
	for _, references := range lists {
		count, host := counts[archive.IDOf(references)], onlyHost(references)
		for _, r := range references {
			identity := mention{lid: r.LID}
			if r.Product == nil {
				identity = mentionOf(r)
			}
			if byIdentity[identity] == nil {
				all = append(all, &usage{
					context: r.Product, roles: tally[archive.Role]{}, names: tally[string]{}, folded: tally[string]{}, kinds: tally[string]{},
					hosts: tally[string]{},
				})
				byIdentity[identity] = all[len(all)-1]
			}
			byIdentity[identity].add(r, host, count)
		}
	}
	for _, u := range all {
		u.borneOut = u.context != nil && u.bearsOutName()
	}
	slices.SortStableFunc(all, func(x, y *usage) int { return cmp.Or(x.rank()-y.rank(), y.count-x.count) })
	return all
}

func onlyHost(references []*archive.Reference) (host string) {
	for _, r := range references {
		if r.Role != archive.Host {
			continue
		}
		name := text.Fold(r.Name)
		if r.Product != nil {
			name = text.Fold(r.Product.Heading())
		}
		if host != "" && host != name {
			return ""
		}
		host = name
	}
	return host
}

func (u *usage) add(r *archive.Reference, host string, count int) {
	if m := mentionOf(r); !slices.Contains(u.mentions, m) {
		u.mentions = append(u.mentions, m)
	}
	u.count += count
	u.roles[r.Role] += count
	u.kinds[text.Fold(r.Type)] += count
	u.hosts[host] += count
	if r.Name != "" {
		u.names[r.Name] += count
		u.folded[text.Fold(r.Name)] += count
	}
}

func (u *usage) rank() int {
	if u.context == nil {
		return 4
	}
	rank := 0
	if !u.borneOut {
		rank = 2
	}
	if u.context.Origin == archive.ContextReference {
		rank++
	}
	return rank
}

// disown drops a name that belongs to another LID, so that bare names do not lead here.
// A LID with a label of its own then goes by that.
func (u *usage) disown(folded string) {
	delete(u.folded, folded)
	if u.context.Origin != archive.ContextReference {
		maps.DeleteFunc(u.names, func(name string, _ int) bool { return text.Fold(name) == folded })
	}
}

// key sets a satellite apart from an asteroid or comet of its name, as Europa has.
func (u *usage) key(smallBodies map[string]bool) key {
	k := key{role: u.roles.commonest(), name: u.folded.commonest()}
	if k.name == "" && u.context != nil {
		k.name = text.Fold(u.context.Heading())
	}
	if k.role == archive.Instrument {
		// Without a host, nothing says that two LIDs are one instrument.
		k.scope = u.hosts.commonest()
		if k.scope == "" && u.context != nil {
			k.scope = u.context.ID.LID
		}
	} else if smallBodies[k.name] && u.kinds.commonest() == "satellite" {
		k.scope = "satellite"
	}
	return k
}

func (t *Topics) add(topic *Topic, u *usage) {
	for _, m := range u.mentions {
		t.byMention[m] = topic
	}
	for name, count := range u.names {
		topic.spellings[name] += count
	}
	if u.context != nil {
		topic.lids = append(topic.lids, u)
	}
	// A reference may lead to any product, but only one about the topic can be its page.
	if u.context != nil && !u.context.IsDataSet() {
		topic.Context, t.byContext[u.context] = append(topic.Context, u.context), topic
	}
}

type contextID = archive.ListID[*archive.Reference]

func (t *Topics) addProducts(a *archive.Archive) {
	// Products that share both lists have the same topics and ancestors.
	type lists struct {
		context contextID
		parents archive.ListID[archive.Parent]
	}
	topicsOf := map[lists][]*Topic{}
	type holder struct {
		topic *Topic
		set   *archive.Product
	}
	holders := map[holder]bool{}
	for number, product := range a.Products {
		if product.Origin != archive.Labelled || len(product.Context) == 0 {
			continue
		}
		shared := lists{archive.IDOf(product.Context), archive.IDOf(product.Parents)}
		if topicsOf[shared] == nil {
			ancestors := slices.DeleteFunc(product.Ancestors(), func(set *archive.Product) bool { return !set.Latest() })
			for _, r := range product.Context {
				topic := t.byMention[mentionOf(r)]
				topicsOf[shared] = append(topicsOf[shared], topic)
				for _, set := range ancestors {
					holders[holder{topic, set}] = true
				}
			}
		}
		for _, topic := range topicsOf[shared] {
			topic.numbers = append(topic.numbers, int32(number))
		}
	}
	for each := range holders {
		each.topic.numbers = append(each.topic.numbers, int32(a.NumberOf(each.set.ID.LID)))
	}
	for _, topic := range t.All {
		slices.Sort(topic.numbers)
		slices.Reverse(topic.numbers)
		topic.numbers = slices.Clone(slices.CompactFunc(topic.numbers, func(x, y int32) bool {
			return a.Products[x].ID.LID == a.Products[y].ID.LID
		}))
		slices.Reverse(topic.numbers)
	}
}
