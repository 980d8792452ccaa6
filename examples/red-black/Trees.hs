-- One operation on a red-black tree. Few trees of this type are ordered and in balance.
data Operation = Insert Int Tree | Delete Int Tree
data Tree = Leaf | Node Colour Tree Int Tree
data Colour = Red | Black
