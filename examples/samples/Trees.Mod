MODULE Trees; (* Binary trees (* of keys *), after Gödel. **)
IMPORT Out, S := Strings;

CONST
  Limit* = 0FFH; Tab = 9X; Scale = 1.5D2; Whole = 2.; Title = "it's"; Digits = {0..9};

TYPE
  Tree* = POINTER TO Node;
  Node* = RECORD key-: INTEGER; left, right: Tree END;
  Visitor* = PROCEDURE (VAR key: INTEGER; depth: S.Length): BOOLEAN;

VAR sizes: ARRAY Limit + 1, 2 OF INTEGER;

PROCEDURE ^ Log (key: INTEGER);

PROCEDURE (tree: Tree) Insert* (key: INTEGER);
  VAR at: Tree;

  PROCEDURE Leaf (): Tree;
    VAR leaf: Tree;
  BEGIN NEW(leaf); leaf^.key := key; RETURN leaf
  END Leaf;

BEGIN
  at := tree;
  LOOP
    IF key = at.key THEN EXIT
    ELSIF (key < at.key) & ~(at.left = NIL) THEN at := at.left
    ELSE at.right := Leaf(); EXIT
    END
  END
END Insert;

PROCEDURE Log (key: INTEGER);
BEGIN
  CASE key OF 0: | 1..9, 11: Out.Char(Tab) ELSE Out.Int(-key, 0) END;
  WHILE key > 1DO key := key DIV 2 END;
  FOR key := 0 TO Limit BY 2 DO sizes[key, 0] := 0 END
END Log;

END Trees.
