//! Writing an image, for the translator.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::assumptions::{Assumption, DEFINITION_WORDS, Premise};
use super::encoding::{self, FILE_WORDS, SECTIONS};
use super::sites::{FILE_OF_SITES, FIRST_SITE, SITE_WORDS, SiteEntry};
use crate::dialect::Dialect;
use crate::term::{FlatTerm, known};

/// The data of a program, as [`super::Program::new`] takes it.
pub struct Image {
    /// The texts of the atoms, joined.
    pub atom_text: String,
    /// Everything else.
    pub data: Vec<u8>,
}

/// A predicate that a program defines or calls.
pub struct PredicateEntry<'a> {
    /// The module that defines it, or from which it is looked up.
    pub module: &'a str,
    /// Its name.
    pub name: &'a str,
    /// Its arity.
    pub arity: usize,
    /// The terms that are its clauses. Empty for a predicate that is looked up when it is called,
    /// and then it starts at 0 or at the site of its only call.
    pub clauses: Range<u32>,
}

/// Collects the atoms, terms and predicates of a program and numbers them.
pub struct ImageWriter {
    atoms: FxHashMap<Box<str>, u32>,
    /// The program's own atoms, by index. A gap is for the next new one.
    atom_texts: Vec<Option<Box<str>>>,
    gaps: Vec<usize>,
    predicates: Vec<[u32; encoding::PREDICATE_WORDS]>,
    startup: Vec<u32>,
    literals: Vec<u32>,
    /// The rows of the assumed definitions, by their first three words.
    definitions: FxHashMap<[u32; 3], [u32; DEFINITION_WORDS]>,
    dependents: BTreeSet<[u32; 2]>,
    newest_premise: Premise,
    /// The first term of each run of clauses from one file, and the names of the file and its source.
    files: Vec<(u32, [Arc<str>; 2])>,
    lines: Vec<u32>,
    sites: Vec<SiteEntry>,
    term_starts: Vec<u32>,
    terms: Vec<u8>,
}

impl ImageWriter {
    /// An image that holds only the runtime's atoms.
    pub fn new(dialect: Dialect) -> ImageWriter {
        let texts = [dialect.list_name()].into_iter().chain(known::TEXTS[1..].iter().copied());
        ImageWriter {
            atoms: texts.map(Box::from).zip(0..).collect(),
            atom_texts: Vec::new(),
            gaps: Vec::new(),
            predicates: Vec::new(),
            startup: Vec::new(),
            literals: Vec::new(),
            definitions: FxHashMap::default(),
            dependents: BTreeSet::new(),
            newest_premise: Premise::NO_OCCURS_CHECK,
            files: Vec::new(),
            lines: Vec::new(),
            sites: Vec::new(),
            term_starts: Vec::new(),
            terms: Vec::new(),
        }
    }

    /// The index of an atom.
    pub fn atom(&mut self, text: &str) -> u32 {
        if let Some(&index) = self.atoms.get(text) {
            return index;
        }
        let place = self.gaps.pop().unwrap_or_else(|| {
            self.atom_texts.push(None);
            self.atom_texts.len() - 1
        });
        self.put_atom(place, text)
    }

    fn put_atom(&mut self, place: usize, text: &str) -> u32 {
        let index = (known::TEXTS.len() + place) as u32;
        self.atoms.insert(text.into(), index);
        self.atom_texts[place] = Some(text.into());
        index
    }

    /// Numbers some atoms by their hashes, so that few numbers change when another joins them.
    /// It comes before any other atom is added.
    pub fn scatter_atoms(&mut self, texts: &BTreeSet<&str>) {
        assert!(self.atom_texts.is_empty(), "no atom has a number yet");
        let size = (2 * texts.len()).next_power_of_two();
        self.atom_texts.resize(size, None);
        for text in texts {
            if !self.atoms.contains_key(*text) {
                let home = text_hash(text.as_bytes()) as usize % size;
                let free = (home..size).chain(0..home).find(|&it| self.atom_texts[it].is_none());
                self.put_atom(free.expect("half of the places stay free"), text);
            }
        }
        self.gaps = (0..size).rev().filter(|&place| self.atom_texts[place].is_none()).collect();
    }

    /// The number that the next term gets.
    pub fn next_term(&self) -> u32 {
        self.term_starts.len() as u32
    }

    /// Adds a term and returns its number.
    pub fn term(&mut self, term: &FlatTerm) -> u32 {
        let mut bytes = std::mem::take(&mut self.terms);
        self.term_starts.push(bytes.len() as u32);
        for node in &term.0 {
            encoding::write_node(&mut bytes, node, |text| self.atom(text));
        }
        self.terms = bytes;
        self.next_term() - 1
    }

    /// Notes that the newest term is a clause on a line of `file`, read while `source` was loaded.
    pub fn locate(&mut self, file: &Arc<str>, source: &Arc<str>, line: u32) {
        let (term, names) = (self.next_term() - 1, [file.clone(), source.clone()]);
        if self.files.last().is_none_or(|(_, last)| *last != names) {
            self.files.push((term, names));
        }
        self.lines.resize(term as usize, 0);
        self.lines.push(line);
    }

    /// Adds a site and returns its number.
    pub fn site(&mut self, site: SiteEntry) -> u32 {
        self.sites.push(site);
        FIRST_SITE + self.sites.len() as u32 - 1
    }

    /// Gives a site an outer one, if it has none.
    pub fn enclose_site(&mut self, site: u32, outer: u32) {
        self.sites[(site - FIRST_SITE) as usize].outer.get_or_insert(outer);
    }

    /// Notes that the newest term, which the translator has made up, stands for a site.
    pub fn attribute(&mut self, site: u32) {
        let file = FILE_OF_SITES.into();
        self.locate(&file, &file, site);
    }

    fn site_row(&mut self, site: &SiteEntry) -> [u32; SITE_WORDS] {
        let [module, name, arity, file, line, depth] = site.clause.as_ref().map_or([0; 6], |it| {
            let [module, name, file] = [&it.module, &it.name, &it.file].map(|text| self.atom(text));
            [module, name, it.arity as u32, file, it.line, it.depth]
        });
        [module, name, arity, file, line, depth, site.has_frame.into(), site.outer.unwrap_or(0)]
    }

    /// Adds a ground term or an expression that an engine builds once, and returns its number among those.
    pub fn literal(&mut self, term: &FlatTerm) -> u32 {
        let term = self.term(term);
        self.literals.push(term);
        self.literals.len() as u32 - 1
    }

    /// Adds a goal to run when an engine starts.
    pub fn startup_goal(&mut self, goal: &FlatTerm) {
        let term = self.term(goal);
        self.startup.push(term);
    }

    /// Adds a predicate and returns its index.
    pub fn predicate(&mut self, entry: &PredicateEntry<'_>) -> u32 {
        let (module, name) = (self.atom(entry.module), self.atom(entry.name));
        let Range { start, end } = entry.clauses;
        self.predicates.push([module, name, entry.arity as u32, start, end]);
        self.predicates.len() as u32 - 1
    }

    /// How many predicates have been added.
    pub fn predicate_count(&self) -> usize {
        self.predicates.len()
    }

    /// A node that holds as long as all the `assumptions` do.
    pub fn premise(&mut self, assumptions: &[Assumption]) -> Premise {
        let all = self.new_premise();
        for assumption in assumptions {
            let one = self.assumption(assumption);
            self.rest_on(all, one);
        }
        all
    }

    /// Makes `dependent` stale whenever `premise` is.
    pub fn rest_on(&mut self, dependent: Premise, premise: Premise) {
        self.dependents.insert([premise.0, dependent.0]);
    }

    fn new_premise(&mut self) -> Premise {
        self.newest_premise.0 += 1;
        self.newest_premise
    }

    fn assumption(&mut self, assumption: &Assumption) -> Premise {
        match assumption {
            Assumption::NoLimit => Premise::NO_LIMIT,
            Assumption::NoLastingUpdate => Premise::NO_LASTING_UPDATE,
            Assumption::NoAttributes => Premise::NO_ATTRIBUTES,
            Assumption::NoOccursCheck => Premise::NO_OCCURS_CHECK,
            Assumption::Definition { module, name, arity, origin, is_meta } => {
                let key @ [module, name, arity] =
                    [self.atom(module), self.atom(name), *arity as u32];
                let (origin, node) = (self.atom(origin), self.new_premise().0);
                let row = [module, name, arity, origin, u32::from(*is_meta), node];
                Premise(self.definitions.entry(key).or_insert(row)[DEFINITION_WORDS - 1])
            }
        }
    }

    /// The finished image.
    pub fn finish(mut self) -> Image {
        let files: Vec<[u32; FILE_WORDS]> = (std::mem::take(&mut self.files).iter())
            .map(|(first, [file, source])| [*first, self.atom(file), self.atom(source)])
            .collect();
        let sites: Vec<[u32; SITE_WORDS]> =
            std::mem::take(&mut self.sites).iter().map(|site| self.site_row(site)).collect();
        for filler in 0.. {
            if self.gaps.is_empty() {
                break;
            }
            self.atom(&format!("${filler}"));
        }
        let (mut atom_text, mut atom_ends) = (String::new(), Vec::new());
        for text in self.atom_texts.iter().flatten() {
            atom_text.push_str(text);
            atom_ends.push(atom_text.len() as u32);
        }
        let fields = |index: &u32| self.predicates[*index as usize];
        let mut by_name: Vec<u32> = (0..self.predicates.len() as u32).collect();
        by_name.retain(|index| matches!(fields(index), [.., start, end] if start < end));
        by_name.sort_by_key(fields);
        let mut definitions: Vec<_> = self.definitions.into_values().collect();
        definitions.sort();
        let dependents = Vec::from_iter(self.dependents);
        let bytes = |words: &[u32]| words.iter().flat_map(|word| word.to_le_bytes()).collect();
        let sections: [Vec<u8>; SECTIONS] = [
            bytes(&atom_ends),
            bytes(self.predicates.as_flattened()),
            bytes(&by_name),
            bytes(&self.startup),
            bytes(&self.literals),
            bytes(definitions.as_flattened()),
            bytes(dependents.as_flattened()),
            bytes(files.as_flattened()),
            bytes(&self.lines),
            bytes(sites.as_flattened()),
            bytes(&self.term_starts),
            self.terms,
        ];
        let mut data = Vec::new();
        let mut end = 0;
        for section in &sections {
            end += section.len() as u32;
            data.extend(end.to_le_bytes());
        }
        data.extend(sections.concat());
        Image { atom_text, data }
    }
}

/// A hash that is the same on every machine and in every release: 64-bit FNV-1a, folded in half.
pub fn text_hash(bytes: &[u8]) -> u32 {
    let step = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    let hash = bytes.iter().fold(0xcbf2_9ce4_8422_2325, step);
    (hash >> 32) as u32 ^ hash as u32
}
