"""Tables as people save them: CSV, TSV, Excel workbooks and the clipboard."""
