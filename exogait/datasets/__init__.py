"""The public datasets.

`sources` lists them and finds each in a data folder. The module of a dataset's name has
`read(folder)`, which gives its recordings in the table format. `downloads` fetches them, and is
the only code that touches the network.
"""
