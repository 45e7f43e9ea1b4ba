package page

import (
	"slices"
	"testing"
)

func TestAListsLastPageHasTheRest(t *testing.T) {
	l := list{stem: "lists/a", noun: "product", count: 1001}
	v, from, to := new(Writer).page(l, l.pages())
	if from != 1000 || to != 1001 || v.Range != "1,001 to 1,001 of 1,001 products" || v.Pager.Previous != "../../../lists/a/0/4.html" ||
		v.Pager.Next != "" {
		t.Errorf("items %d to %d are %q, with %+v", from, to, v.Range, v.Pager)
	}
	l.count = rowsPerPage
	v, _, _ = new(Writer).page(l, l.pages())
	if v.path != "lists/a.html" || v.Pager.Pages != nil {
		t.Errorf("one full page is %s, with %+v", v.path, v.Pager)
	}
}

func TestThePagerLeadsEverFurtherAway(t *testing.T) {
	var got []string
	for _, link := range (list{count: 1_000_000}).pager("", 500).Pages {
		got = append(got, link.Text)
		if link.Current != (link.Text == "500") {
			t.Errorf("%+v is wrongly marked", link)
		}
	}
	if want := []string{"1", "400", "490", "498", "499", "500", "501", "502", "510", "600", "1,500", "4,000"}; !slices.Equal(got, want) {
		t.Errorf("the pages are %v", got)
	}
}
