package dialect

import (
	"strings"

	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/query"
)

// summed gives the derived field in which a data set has what its members say in
// an attribute, or what their context products do.
func summed(attribute string) string {
	switch attribute {
	case "pds:Time_Coordinates.pds:start_date_time":
		return field.StartTime
	case "pds:Time_Coordinates.pds:stop_date_time":
		return field.StopTime
	case "pds:Target.pds:name":
		return field.Target
	case "pds:Target.pds:type":
		return field.TargetType
	case "pds:Instrument.pds:name":
		return field.Instrument
	case "pds:Instrument.pds:type":
		return field.InstrumentType
	case "pds:Instrument_Host.pds:name":
		return field.Host
	case "pds:Instrument_Host.pds:type":
		return field.HostType
	case "pds:Investigation.pds:name":
		return field.Investigation
	}
	return ""
}

// isContext reports whether a field is a label's own word on what was observed, or with what.
func isContext(name string) bool {
	switch class, _, _ := strings.Cut(name, "."); class {
	case "pds:Target_Identification", "pds:Investigation_Area", "pds:Observing_System_Component",
		field.RefLID + "target", field.RefLID + "investigation", field.RefLID + "instrument", field.RefLID + "instrument_host":
		return true
	}
	return false
}

// ForMembers lets bundles and collections answer for their members under every
// spelling, as they do under target_name, start_time and the like. It also
// resolves field.Period.
func ForMembers(node query.Node) query.Node {
	return query.Rewrite(node, func(condition query.Node, name string) query.Node {
		if name == field.Period {
			return overlapping(condition)
		}
		if derived := summed(name); derived != "" {
			return query.Or{condition, query.And{Is(field.ResourceClass, "DATA_SET"), query.On(derived, condition)}}
		}
		if isContext(name) {
			return query.Holding{Node: condition}
		}
		return condition
	})
}
