package scenario

// KeyError tells a program which key a bad-input error is about, so that it need not read the message.
type KeyError struct {
	Key     string // dotted, such as clients.0.prefix
	Missing bool   // the key is needed and was left out
	cause   error
}

func (e *KeyError) Error() string { return e.cause.Error() }

func (e *KeyError) Unwrap() error { return e.cause }
