"""Tables as people save them, whose layout has to be worked out."""
