:- multifile hook/1.
passing(by).
hook(unloaded).
