// Package palette is the colours of the figures. It draws nothing.
package palette

import "image/color"

// The palette of Okabe and Ito, which colour-blind readers can tell apart, with a grey and a brown.
var (
	Blue      = color.NRGBA{0, 114, 178, 255}
	Vermilion = color.NRGBA{213, 94, 0, 255}
	Green     = color.NRGBA{0, 158, 115, 255}
	Purple    = color.NRGBA{204, 121, 167, 255}
	Orange    = color.NRGBA{230, 159, 0, 255}
	Sky       = color.NRGBA{86, 180, 233, 255}
	Black     = color.NRGBA{0, 0, 0, 255}
	Grey      = color.NRGBA{130, 130, 130, 255}
	Brown     = color.NRGBA{110, 60, 20, 255}
)

// Users are the colours of the user's methods. None is near one of those above.
var Users = []color.NRGBA{
	{51, 34, 136, 255}, {136, 34, 85, 255}, {153, 153, 51, 255}, {238, 51, 119, 255}, {34, 85, 34, 255},
}
