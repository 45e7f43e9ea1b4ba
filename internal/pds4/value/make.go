package value

// Double returns any number but a Complex as a Real of 64 bits, and a Complex with that precision.
func (v Value) Double() Value {
	double := realOf(v.Float())
	if v.Kind == Complex {
		double.Kind, double.imag = Complex, v.imag
	}
	return double
}

// Scaling returns a Codec whose InterpretDecimal gives number × factor + shift.
func Scaling(factor, shift float64) *Codec {
	return &Codec{Scaled: true, Factor: factor, Shift: shift, factor: decimalOf(factor, false), shift: decimalOf(shift, false)}
}
