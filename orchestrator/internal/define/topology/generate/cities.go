package generate

type city struct {
	name                string
	latitude, longitude float64
}

// cities is ordered by rank in the network: the first are the backbone's hubs, spread over the country.
var cities = []city{
	{"Chicago", 41.88, -87.63}, {"New York", 40.71, -74.01}, {"Dallas", 32.78, -96.80},
	{"Los Angeles", 34.05, -118.24}, {"Atlanta", 33.75, -84.39}, {"San Francisco", 37.77, -122.42},
	{"Washington", 38.91, -77.04}, {"Denver", 39.74, -104.99}, {"St Louis", 38.63, -90.20},
	{"Seattle", 47.61, -122.33}, {"Orlando", 28.54, -81.38}, {"Houston", 29.76, -95.37},
	{"Boston", 42.36, -71.06}, {"Phoenix", 33.45, -112.07}, {"Detroit", 42.33, -83.05},
	{"Minneapolis", 44.98, -93.27}, {"Kansas City", 39.10, -94.58}, {"Salt Lake City", 40.76, -111.89},
	{"Charlotte", 35.23, -80.84}, {"Miami", 25.76, -80.19}, {"Philadelphia", 39.95, -75.17},
	{"Nashville", 36.16, -86.78}, {"Portland", 45.52, -122.68}, {"San Diego", 32.72, -117.16},
	{"New Orleans", 29.95, -90.07}, {"Cleveland", 41.50, -81.69}, {"San Antonio", 29.42, -98.49},
	{"Las Vegas", 36.17, -115.14}, {"Indianapolis", 39.77, -86.16}, {"Albuquerque", 35.08, -106.65},
	{"Oklahoma City", 35.47, -97.52}, {"Pittsburgh", 40.44, -80.00}, {"Sacramento", 38.58, -121.49},
	{"Omaha", 41.26, -95.93}, {"Memphis", 35.15, -90.05}, {"Tampa", 27.95, -82.46},
	{"Milwaukee", 43.04, -87.91}, {"Raleigh", 35.78, -78.64}, {"Buffalo", 42.89, -78.88},
	{"Boise", 43.62, -116.20}, {"Birmingham", 33.52, -86.81}, {"El Paso", 31.76, -106.49},
	{"Cincinnati", 39.10, -84.51}, {"Jacksonville", 30.33, -81.66}, {"Spokane", 47.66, -117.43},
	{"Little Rock", 34.75, -92.29}, {"Des Moines", 41.59, -93.62}, {"Tucson", 32.22, -110.97},
	{"Richmond", 37.54, -77.44}, {"Albany", 42.65, -73.76}, {"Fresno", 36.74, -119.79},
	{"Billings", 45.78, -108.50}, {"Austin", 30.27, -97.74}, {"Wichita", 37.69, -97.34},
	{"Fargo", 46.88, -96.79}, {"Reno", 39.53, -119.81},
}
