package exchange

import (
	"cmp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/pdssite/pdssite/internal/jsontext"
)

// Params returns the parameters of the URL and then those of a POST's body,
// which is a form or a JSON object. With an error it still returns what it
// could read, which tells in what format to report that error.
func (r *Request) Params() (Params, error) {
	_, query, _ := strings.Cut(r.URL, "?")
	if utf8.RuneCountInString(r.URL) > MaxURLLength {
		// Control parameters usually stand at one end or the other.
		const sample = 200
		_, tail, _ := strings.Cut(query[max(len(query)-sample, 0):], "&")
		params, _ := ParseQuery(query[:min(len(query), sample)] + "&" + tail)
		return params, &Error{
			Status: StatusTooLarge, Message: "the URL is longer than " + strconv.Itoa(MaxURLLength) + " characters",
			Fix: "send the parameters in the body of a POST",
		}
	}
	params, err := ParseQuery(query)
	switch strings.ToUpper(r.Method) {
	case "", "GET", "HEAD":
		return params, err
	case "POST":
		posted, failed := r.bodyParams()
		return append(params, posted...), cmp.Or(err, failed)
	}
	return params, &Error{Status: StatusMethodNotAllowed, Message: "the method " + Quote(r.Method) + " is not allowed", Fix: "use GET or POST"}
}

func (r *Request) bodyParams() (Params, error) {
	if len(r.Body) > MaxBodySize {
		return nil, &Error{Status: StatusTooLarge, Message: "the body is larger than 1 MB", Fix: "split it into several requests"}
	}
	body := strings.TrimSpace(strings.TrimPrefix(string(r.Body), "\uFEFF"))
	contentType := strings.ToLower(r.Header["content-type"])
	switch {
	case body == "":
		return nil, nil
	// curl calls whatever it posts a form, and fetch calls it text.
	case body[0] == '{' || strings.Contains(contentType, "json"):
		return parseJSON(body)
	case contentType == "" || strings.HasPrefix(contentType, "application/x-www-form-urlencoded") ||
		strings.HasPrefix(contentType, "text/plain"):
		return ParseQuery(body)
	}
	return nil, &Error{
		Status: StatusUnsupportedMedia, Message: "a body of type " + Quote(contentType) + " cannot be read",
		Fix: "send application/x-www-form-urlencoded or application/json",
	}
}

func parseJSON(body string) (Params, error) {
	var params Params
	reader := jsontext.NewReader(body)
	reader.Object(func(name string) {
		add := func() {
			if reader.Peek() == '"' {
				params = append(params, Param{name, reader.String()})
			} else if literal := reader.Literal(); literal != "null" {
				params = append(params, Param{name, literal})
			}
		}
		if reader.Peek() == '[' {
			reader.Array(add)
		} else {
			add()
		}
	})
	if err := reader.End(); err != nil {
		return nil, BadParameter("", "the body is "+err.Error(), `send an object of parameters, as {"q": "...", "limit": 10}`)
	}
	return params, nil
}
