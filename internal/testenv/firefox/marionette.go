package firefox

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"time"
)

// marionette is a connection on which each message is its length, a colon and JSON.
type marionette struct {
	conn   net.Conn
	in     *bufio.Reader
	lastID int
}

func dial(ctx context.Context, address string) (*marionette, error) {
	conn, err := new(net.Dialer).DialContext(ctx, "tcp", address)
	if err != nil {
		return nil, err
	}
	m := &marionette{conn: conn, in: bufio.NewReader(conn)}
	var greeting any
	if err := m.read(&greeting); err != nil {
		return nil, errors.Join(err, conn.Close())
	}
	return m, nil
}

func (m *marionette) read(message any) error {
	if err := m.conn.SetDeadline(time.Now().Add(patience)); err != nil {
		return err
	}
	var length int64
	if _, err := fmt.Fscanf(m.in, "%d:", &length); err != nil {
		return err
	}
	text, err := io.ReadAll(io.LimitReader(m.in, length))
	if err != nil {
		return err
	}
	return json.Unmarshal(text, message)
}

// call sends [0, id, command, parameters], whose answer is [1, id, error, result].
func (m *marionette) call(command string, parameters map[string]any) (json.RawMessage, error) {
	m.lastID++
	text, err := json.Marshal([]any{0, m.lastID, command, parameters})
	if err != nil {
		return nil, err
	}
	if _, err := fmt.Fprintf(m.conn, "%d:%s", len(text), text); err != nil {
		return nil, err
	}
	var failure struct{ Error, Message string }
	var result struct{ Value json.RawMessage }
	if err := m.read(&[]any{new(int), new(int), &failure, &result}); err != nil {
		return nil, err
	}
	if failure.Error != "" {
		return nil, errors.New(failure.Error + ": " + failure.Message)
	}
	return result.Value, nil
}
