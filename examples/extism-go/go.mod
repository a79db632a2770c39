module example.com/dictionary

go 1.24
