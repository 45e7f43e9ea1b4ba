package labels

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// Series returns labels that repeat a few classes, in changing order and surroundings.
func Series(random *rand.Rand, count int) (series []string) {
	pick := func(among ...string) string { return among[random.IntN(len(among))] }
	leaf := func() string {
		return pick(
			E("name", pick("A & B", "x", "")), `<d:radius unit="`+pick("km", "m")+`">`+pick("1.5", "2")+"</d:radius>", "\n", "<!-- a remark -->",
			E("stop_date_time", pick("2020-02-03", "2020-02-03T04:05:06Z")), E("description", "\n  one\n\n  a    b    c\n  d    e    f\n"),
			E("Internal_Reference", Leaves("lidvid_reference urn:a:b:c::1.0 reference_type data_to_"+pick("target", "document"))),
			`<d:level xmlns:d="urn:own" xsi:nil="true"/>`, "<?note here?>",
		)
	}
	var classes []string
	for i := range 8 {
		content := strings.Repeat(" ", 200) // large enough to be worth remembering
		for range 1 + random.IntN(6) {
			content += strings.ReplaceAll(leaf(), "&", "&amp;")
		}
		if i > 3 {
			content += pick(classes...)
		}
		classes = append(classes, E(pick("Field", "d:Geometry"), content))
	}
	for i := range count {
		body := E("title", fmt.Sprint("Label ", i))
		for _, class := range classes {
			switch random.IntN(16) {
			case 0:
			case 1:
				body += E(pick("Group", "Area"), E("number", fmt.Sprint(i)), class)
			case 2:
				body += fmt.Sprintf(`<Group xmlns:d="http://pds.nasa.gov/pds4/other/v1" n="%d">%s</Group>`, i, class)
			case 3:
				body += "\n\n" + class + "tail" + class
			case 4:
				body += E("Area", E("Group", E("number", fmt.Sprint(i)), class))
			default:
				body += class
			}
		}
		series = append(series, fmt.Sprintf(
			`<Product xmlns="http://pds.nasa.gov/pds4/pds/v1" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:d=%q>%s</Product>`,
			"http://pds.nasa.gov/pds4/"+pick("geom", "geom", "geom", "cart")+"/v1", body))
	}
	return series
}
