//! Groups the characters that no pattern tells apart into classes, so that an automaton has a
//! column for each class and not for each of a million characters.

use crate::ast::Input;

/// What the input is a sequence of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Char,
    Byte,
}

impl Unit {
    pub(crate) fn of(input: &Input) -> Unit {
        if matches!(input, Input::Bytes) { Unit::Byte } else { Unit::Char }
    }

    /// The code of each unit in `bytes`.
    pub(crate) fn decode(self, bytes: &[u8]) -> Vec<u32> {
        match self {
            Unit::Char => String::from_utf8_lossy(bytes).chars().map(u32::from).collect(),
            Unit::Byte => bytes.iter().map(|&byte| u32::from(byte)).collect(),
        }
    }

    /// The bytes of the unit that has the code of `character`.
    pub(crate) fn encode(self, character: char) -> Vec<u8> {
        match self {
            Unit::Char => character.to_string().into_bytes(),
            Unit::Byte => vec![character as u8],
        }
    }

    /// The unit with this code, as a Rust literal.
    pub(crate) fn spell(self, code: u32) -> String {
        match char::from_u32(code) {
            Some(character) if self == Unit::Char || character.is_ascii() => {
                format!("{character:?}")
            }
            _ => format!("b'\\x{code:02x}'"),
        }
    }

    /// One more than the greatest value.
    fn end(self) -> u32 {
        match self {
            Unit::Char => char::MAX as u32 + 1,
            Unit::Byte => 256,
        }
    }

    /// The values below this one take a single byte of input.
    pub fn single_bytes(self) -> u32 {
        match self {
            Unit::Char => 128,
            Unit::Byte => 256,
        }
    }
}

const SURROGATES: std::ops::Range<u32> = 0xd800..0xe000;

/// A partition of all characters, or of all bytes.
#[derive(Clone, Debug)]
pub struct Alphabet {
    unit: Unit,
    ranges: Vec<Vec<(u32, u32)>>,
    classes_of_sets: Vec<Vec<u32>>,
}

/// The fields of a [`msta_runtime::classes::Classes`].
#[derive(Clone, Debug)]
pub struct PackedClasses {
    pub low: Vec<u8>,
    pub high: Vec<u8>,
}

impl Alphabet {
    /// Splits all characters (or bytes) into the fewest classes such that each set is a union of
    /// classes. A set is a list of inclusive ranges, in any order.
    ///
    /// The characters that are in no set form a class too, if there are any. Surrogates belong to
    /// no class and never split one. Classes are numbered in the order of their first characters.
    pub fn new(unit: Unit, sets: &[Vec<(u32, u32)>]) -> Alphabet {
        let pieces = Pieces::new(unit, sets);
        let mut ranges: Vec<Vec<(u32, u32)>> = Vec::new();
        let (groups, group_count) = pieces.group(sets);
        let mut class_of_group = vec![None; group_count];
        let mut class_of_piece = vec![None; groups.len()];
        for (piece, &group) in groups.iter().enumerate() {
            let (first, last) = (pieces.cuts[piece], pieces.cuts[piece + 1] - 1);
            if SURROGATES.contains(&first) {
                continue;
            }
            let class = *class_of_group[group].get_or_insert(ranges.len());
            if class == ranges.len() {
                ranges.push(Vec::new());
            }
            match ranges[class].last_mut() {
                Some(range) if range.1 + 1 == first => range.1 = last,
                _ => ranges[class].push((first, last)),
            }
            class_of_piece[piece] = Some(class);
        }
        let classes_of_sets = pieces.classes_of(sets, &class_of_piece, &ranges);
        Alphabet { unit, ranges, classes_of_sets }
    }

    pub fn unit(&self) -> Unit {
        self.unit
    }

    pub fn class_count(&self) -> usize {
        self.ranges.len()
    }

    /// The classes that make up `sets[set]`, ascending.
    pub fn classes_of_set(&self, set: usize) -> &[u32] {
        &self.classes_of_sets[set]
    }

    /// The members of a class, as ascending inclusive ranges.
    pub fn ranges(&self, class: usize) -> &[(u32, u32)] {
        &self.ranges[class]
    }

    /// Byte strings for [`msta_runtime::classes::Classes`], with each class `c` stored as
    /// `number(c)`.
    pub fn pack(&self, number: &dyn Fn(usize) -> u16) -> PackedClasses {
        let direct = self.unit.single_bytes();
        let mut low = vec![[0; 2]; direct as usize];
        let mut starts = Vec::new();
        for (class, ranges) in self.ranges.iter().enumerate() {
            let number = number(class).to_le_bytes();
            for &(first, last) in ranges {
                for value in first..direct.min(last + 1) {
                    low[value as usize] = number;
                }
                if last >= direct {
                    starts.push((first.max(direct), number));
                }
            }
        }
        starts.sort_unstable();
        starts.dedup_by_key(|start| start.1);
        let mut high = Vec::new();
        for (first, number) in starts {
            high.extend_from_slice(&first.to_le_bytes());
            high.extend_from_slice(&number);
        }
        PackedClasses { low: low.into_flattened(), high }
    }
}

/// All values, cut into pieces at both ends of every range, so that each piece lies wholly inside
/// or wholly outside of each set. Piece `i` is `cuts[i]..cuts[i + 1]`.
struct Pieces {
    cuts: Vec<u32>,
}

impl Pieces {
    fn new(unit: Unit, sets: &[Vec<(u32, u32)>]) -> Pieces {
        let mut cuts = vec![0, unit.end(), SURROGATES.start, SURROGATES.end];
        for set in sets {
            for &(first, last) in set {
                cuts.push(first);
                cuts.push(last.saturating_add(1));
            }
        }
        cuts.retain(|&cut| cut <= unit.end());
        cuts.sort_unstable();
        cuts.dedup();
        Pieces { cuts }
    }

    fn count(&self) -> usize {
        self.cuts.len() - 1
    }

    /// The pieces that make up an inclusive range.
    fn within(&self, (first, last): (u32, u32)) -> std::ops::Range<usize> {
        let start = self.cuts.partition_point(|&cut| cut < first);
        let mut end = start;
        while end < self.count() && self.cuts[end] <= last {
            end += 1;
        }
        start..end
    }

    /// Numbers the pieces so that two get the same group if the same sets hold them. It also
    /// returns a number that is greater than every group.
    ///
    /// All pieces start in one group. Each set then splits every group that it touches, by moving
    /// its own pieces to a new group.
    fn group(&self, sets: &[Vec<(u32, u32)>]) -> (Vec<usize>, usize) {
        let mut groups = vec![0; self.count()];
        // For each group, the latest one that was split from it.
        let mut offshoots = vec![0];
        for set in sets {
            let first_new = offshoots.len();
            for &range in set {
                for group in &mut groups[self.within(range)] {
                    if *group >= first_new {
                        continue;
                    }
                    if offshoots[*group] < first_new {
                        offshoots[*group] = offshoots.len();
                        offshoots.push(0);
                    }
                    *group = offshoots[*group];
                }
            }
        }
        (groups, offshoots.len())
    }

    /// For each set, the classes that it is made of, in ascending order.
    fn classes_of(
        &self,
        sets: &[Vec<(u32, u32)>],
        class_of_piece: &[Option<usize>],
        ranges: &[Vec<(u32, u32)>],
    ) -> Vec<Vec<u32>> {
        let mut latest_set = vec![usize::MAX; ranges.len()];
        let mut lists = vec![Vec::new(); sets.len()];
        for (set, classes) in lists.iter_mut().enumerate() {
            for &range in &sets[set] {
                for &class in &class_of_piece[self.within(range)] {
                    if let Some(class) = class
                        && latest_set[class] != set
                    {
                        latest_set[class] = set;
                        classes.push(class as u32);
                    }
                }
            }
            classes.sort_unstable();
        }
        lists
    }
}
