module masterbelt/runtime

go 1.24
