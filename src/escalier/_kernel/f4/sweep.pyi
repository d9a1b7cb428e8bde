"""The heart of F4: one pass over the reducers for a block of rows."""
