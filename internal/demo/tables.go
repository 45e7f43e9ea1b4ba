package demo

import (
	"encoding/binary"
	"fmt"
	"math"
	"time"
)

// column is a field of a table. Location counts bytes from 1.
type column struct {
	Name, Type, Unit, Description string
	Location, Length              int
}

// laidOut places columns one after another, with gap bytes between them.
func laidOut(gap int, columns ...column) []column {
	location := 1
	for i := range columns {
		columns[i].Location = location
		location += columns[i].Length + gap
	}
	return columns
}

// RecordLength returns the bytes in a row of a table of fixed width, without its line end.
func (o *observation) RecordLength() int {
	last := o.Columns[len(o.Columns)-1]
	return last.Location + last.Length - 1
}

const channels = 6

var scanColumns = func() []column {
	number := func(name, unit, description string) column {
		return column{Name: name, Type: "ASCII_Real", Unit: unit, Description: description, Length: 9}
	}
	columns := []column{
		{Name: "UTC", Type: "ASCII_Date_Time_YMD_UTC", Length: 24, Description: "The time at the middle of the measurement."},
		number("Elapsed time", "s", "The time since the start of the scan."),
		number("Surface temperature", "K", "The temperature of the ground, retrieved from the window channels with an emissivity of 0.97."),
		number("Dust opacity", "", "The optical depth of dust at 9.3 micrometres, scaled to a vertical path."),
		number("Latitude", "deg", "The planetocentric latitude at which the boresight meets the surface."),
	}
	for channel := 1; channel <= channels; channel++ {
		columns = append(columns,
			number(fmt.Sprint("Brightness temperature ", channel), "K",
				fmt.Sprintf("The temperature of a black body as bright as the scene in channel %d.", channel)),
			number(fmt.Sprint("Uncertainty ", channel), "K",
				fmt.Sprintf("One standard deviation of channel %d, from the noise seen in views of deep space.", channel)))
	}
	return laidOut(1, columns...)
}()

func scanData(o *observation) (data []byte) {
	o.Columns = scanColumns
	random := o.random(2)
	mean, swing, duration := 190+50*random.Float64(), 4+20*random.Float64(), o.Stop.Sub(o.Start)
	for record := range o.Records {
		part := float64(record) / float64(o.Records-1)
		temperature := mean + swing*math.Sin(3*part+mean) + swing/5*math.Sin(23*part) + 0.4*random.NormFloat64()
		data = append(data, timestamp(o.Start.Add(time.Duration(part*float64(duration))))...)
		data = fmt.Appendf(data, " %9.3f %9.3f %9.4f %9.4f", part*duration.Seconds(), temperature, 0.2+0.1*random.Float64(),
			o.South+part*(o.North-o.South))
		for channel := range channels {
			data = fmt.Appendf(data, " %9.3f %9.3f", temperature-3*float64(channel)+0.5*random.NormFloat64(), 0.3+0.2*random.Float64())
		}
		data = append(data, "\r\n"...)
	}
	return data
}

var spectrumColumns = []column{
	{Name: "Wavelength", Type: "ASCII_Real", Unit: "micrometer", Description: "The wavelength at the centre of the spectral channel."},
	{
		Name: "Reflectance", Type: "ASCII_Real",
		Description: "The radiance divided by that of a white surface facing the Sun, also known as I/F.",
	},
	{Name: "Uncertainty", Type: "ASCII_Real", Description: "One standard deviation of the reflectance, from photon and read noise."},
	{Name: "Quality", Type: "ASCII_String", Description: "Either good, or noisy where the detector was warmer than its limit."},
}

func spectrumData(o *observation) (data []byte) {
	o.Columns = spectrumColumns
	random := o.random(2)
	depth := 0.1 + 0.4*random.Float64()
	for record := range o.Records {
		wavelength, noise, quality := 1+1.5*float64(record)/float64(o.Records-1), 0.001+0.001*random.Float64(), "good"
		if noise > 0.0019 {
			quality = "noisy"
		}
		data = fmt.Appendf(data, "%.4f,%.5f,%.5f,%s\r\n", wavelength, reflectance(wavelength, depth)+noise*random.NormFloat64(), noise, quality)
	}
	return data
}

var fieldColumns = laidOut(0,
	column{
		Name: "Clock", Type: "UnsignedMSB4", Length: 4, Unit: "s",
		Description: "The spacecraft's clock, in seconds since the start of the mission.",
	},
	column{Name: "Bx", Type: "IEEE754MSBSingle", Length: 4, Unit: "nT", Description: "The field along the spacecraft's direction of travel."},
	column{Name: "By", Type: "IEEE754MSBSingle", Length: 4, Unit: "nT", Description: "The field across the spacecraft's track."},
	column{Name: "Bz", Type: "IEEE754MSBSingle", Length: 4, Unit: "nT", Description: "The field towards the centre of the planet."},
)

func fieldData(o *observation) (data []byte) {
	o.Columns = fieldColumns
	random := o.random(2)
	strength := 20 + 150*random.Float64()
	for record := range o.Records {
		data = binary.BigEndian.AppendUint32(data, uint32(o.Start.Sub(missionStart).Seconds())+uint32(record))
		for axis := range 3 {
			value := strength*math.Sin(float64(record)/float64(9+5*axis)+strength) + 2*random.NormFloat64()
			data = binary.BigEndian.AppendUint32(data, math.Float32bits(float32(value)))
		}
	}
	return data
}
