# A made-up ring of five cities. Delays follow from the coordinates.
graph [
  node [ id 0 label "Zürich" Latitude 47.37 Longitude 8.54 ]
  node [ id 1 label "München" Latitude 48.14 Longitude 11.58 ]
  node [ id 2 label "Ljubljana" Latitude 46.06 Longitude 14.51 ]
  node [ id 3 label "Milano" Latitude 45.46 Longitude 9.19 ]
  node [ id 4 label "Genève" Latitude 46.20 Longitude 6.14 ]
  edge [ source 0 target 1 LinkSpeedRaw 10000000000 ]
  edge [ source 1 target 2 LinkSpeedRaw 2500000000 ]
  edge [ source 2 target 3 LinkSpeedRaw 2500000000 ]
  edge [ source 3 target 4 LinkSpeedRaw 10000000000 ]
  edge [ source 4 target 0 LinkSpeedRaw 10000000000 ]
]
