word(new).
empty(filled).
