//! The values of a node's `case`, for each method that has cases.
//!
//! A method decides which case applies and records its name. Narration and Practice read it back.

use crate::options::named;

named! {
    /// The cases of Definition 3.1, in the order of the definition.
    SltnfCase {
        /// 1: the goal is empty, or u*, or `LOOP`. It is a leaf of that kind.
        Leaf = "1",
        /// 2a: an atom whose table is complete. It has a child for each answer.
        CompleteTable = "2a",
        /// 2b-i: a descendant loop node. It has the child `LOOP`, and one for each tabled answer.
        DescendantLoop = "2b-i",
        /// 2b-ii: any other atom. It has a child for each tabled answer, then for each clause.
        Clauses = "2b-ii",
        /// 3: ¬A with a variable. It is a flounder leaf.
        Flounder = "3",
        /// 3a: A's table is complete and empty, so ¬A holds.
        FalseByTable = "3a",
        /// 3b: A's table is complete and holds A, so ¬A fails.
        TrueByTable = "3b",
        /// 3c: A is the root of this tree or of one above, so ¬A is replaced by u*.
        NegativeLoop = "3c",
        /// 3d: any other ¬A. A subsidiary tree is built for A, and then one of the next four applies.
        Subsidiary = "3d",
        /// 3d-i: that tree has a success leaf, so ¬A fails.
        TrueByTree = "3d-i",
        /// 3d-ii: that tree has a flounder leaf, and so this node is one.
        FlounderByTree = "3d-ii",
        /// 3d-iii: that tree has no u* leaf, and none of its loops has a new answer, so ¬A holds.
        FalseByTree = "3d-iii",
        /// 3d-iv: otherwise ¬A is replaced by u*.
        UndefinedByTree = "3d-iv",
    }
}

named! {
    /// The cases of Definition 2.3, Global SLS-resolution.
    SlsCase {
        /// 1: the goal is empty.
        Success = "1",
        /// 2: an atom is resolved with each clause.
        Atom = "2",
        /// 3: ¬A with a variable flounders.
        Flounder = "3",
        /// 3a: the tree of A is failed.
        Failed = "3a",
        /// 3b: the tree of A is successful.
        Successful = "3b",
        /// 3c: the tree of A is floundered.
        Floundered = "3c",
        /// 3d: the tree of A is undefined, so ¬A is skipped. A leaf with only skipped literals has this case too.
        Skipped = "3d",
    }
}

named! {
    /// The cases of the method with live tables.
    LiveCase {
        /// An atom without a table has a child for each clause.
        Untabled = "untabled",
        /// An atom whose table is complete has a child for each answer.
        CompleteTable = "complete-table",
        /// An atom whose table is idle opens it. It has a child for each answer, then for each clause.
        IdleTable = "idle-table",
        /// An atom whose table is open has a child for each answer, including those that arrive later.
        OpenTable = "open-table",
        /// An atom whose table is done also has a child for each answer.
        DoneTable = "done-table",
        /// ¬A with a variable is a flounder leaf.
        Flounder = "flounder",
        /// A's table is idle, so a subsidiary tree is built, and then one of the next four applies.
        Subsidiary = "subsidiary",
        /// A's table is complete and empty, so ¬A holds.
        Holds = "negation-holds",
        /// A's table is complete and holds A, so ¬A fails.
        Fails = "negation-fails",
        /// A's table is not complete, and its subsidiary tree has a flounder leaf, so this node is one.
        FlounderByTree = "floundered-tree",
        /// Otherwise ¬A is replaced by u*, and A's table is assumed.
        Assumed = "assumed",
    }
}

named! {
    /// The cases of SLT-resolution.
    SltCase {
        /// An atom has a child for each tabled answer, then for each clause that is not in use.
        Atom = "atom",
        /// ¬A with a variable is a flounder leaf.
        Flounder = "flounder",
        /// A is a tabled answer, so ¬A fails.
        TrueByTable = "tabled-true",
        /// A is recorded false, so ¬A holds.
        FalseByRecord = "recorded-false",
        /// Otherwise a subsidiary tree is built, and then one of the next three applies.
        Subsidiary = "subsidiary",
        /// That tree has a success leaf, so ¬A fails.
        TrueByTree = "proved",
        /// That tree has a flounder leaf, and so this node is one.
        FlounderByTree = "floundered-tree",
        /// Otherwise ¬A is replaced by u*, even if every branch has failed.
        Unproved = "unproved",
    }
}
