//! Rust names as identifiers of another language.

use std::collections::BTreeSet;

/// What a language allows. Each list is of words with a space between them.
pub struct Rules {
    /// Whether a name is of ASCII alone, with no `__` anywhere and no `_` at its start.
    pub is_plain: bool,
    /// Nothing may have such a name.
    pub reserved: &'static str,
    /// Nor these with any size after them, such as `float`, `float3` or `float4x4`.
    pub types: &'static str,
    /// Nor one that starts like this.
    pub prefixes: &'static str,
    /// A declaration with such a name would hide a built-in from the rest of the user's source.
    pub predeclared: &'static str,
    /// More of those: each word of the first list, followed by each of the second.
    pub families: &'static [(&'static str, &'static str)],
}

impl Rules {
    fn is_type(&self, name: &str) -> bool {
        let is_size = |rest: &str| {
            let digits = rest.strip_suffix("_t").unwrap_or(rest);
            digits.chars().all(|c| c.is_ascii_digit() || c == 'x')
        };
        self.types.split_whitespace().any(|word| name.strip_prefix(word).is_some_and(is_size))
    }

    /// `name`, changed where no ending could make it valid.
    fn spelled(&self, name: &str) -> String {
        let mut spelled = String::new();
        for letter in name.chars() {
            match letter {
                '_' if self.is_plain && spelled.ends_with('_') => spelled += "u_",
                _ if self.is_plain && !letter.is_ascii() => {
                    spelled += &format!("u{:x}", u32::from(letter));
                }
                _ => spelled.push(letter),
            }
        }
        let underscores = if self.is_plain { "_" } else { "__" };
        let mut starts = self.prefixes.split_whitespace().chain([underscores]);
        match starts.find(|start| spelled.starts_with(start)) {
            Some(start) if start == underscores => format!("u{spelled}"),
            Some(_) => format!("u_{spelled}"),
            None => spelled,
        }
    }
}

/// The names that are taken in one scope, apart from those of the scopes around it.
pub struct Scope<'a> {
    rules: &'static Rules,
    outer: Option<&'a Scope<'a>>,
    taken: BTreeSet<String>,
}

impl Scope<'_> {
    /// What is around the members of a struct, which hide nothing.
    pub fn reserved(rules: &'static Rules) -> Self {
        Self { rules, outer: None, taken: rules.reserved.split(' ').map(str::to_owned).collect() }
    }

    /// The top level of a shader.
    pub fn module(&self) -> Scope<'_> {
        let families = self.rules.families.iter().flat_map(|(starts, ends)| {
            starts
                .split(' ')
                .flat_map(|start| ends.split(' ').map(move |end| [start, end].concat()))
        });
        let taken = self.rules.predeclared.split(' ').map(str::to_owned).chain(families).collect();
        Scope { taken, ..self.inner() }
    }

    pub fn inner(&self) -> Scope<'_> {
        Scope { rules: self.rules, outer: Some(self), taken: BTreeSet::new() }
    }

    /// Takes `name` as it is.
    pub fn hide(&mut self, name: &str) {
        self.taken.insert(name.to_owned());
    }

    /// Takes `name`, with as many `_` after it as make it free.
    pub fn declare(&mut self, name: &str) -> String {
        let mut name = self.rules.spelled(name);
        while !self.is_free(&name) {
            name = self.rules.spelled(&(name + "_"));
        }
        self.taken.insert(name.clone());
        name
    }

    /// Takes all of `names`. One that is valid as it stands never gives way to a renamed one.
    pub fn declare_all(&mut self, names: &[String]) -> Vec<String> {
        let mut keep = |name: &String| {
            (self.rules.spelled(name) == *name && self.is_free(name)).then(|| self.declare(name))
        };
        let kept: Vec<Option<String>> = names.iter().map(&mut keep).collect();
        let kept = names.iter().zip(kept);
        kept.map(|(name, kept)| kept.unwrap_or_else(|| self.declare(name))).collect()
    }

    fn is_free(&self, name: &str) -> bool {
        !self.taken.contains(name)
            && self.outer.map_or_else(|| !self.rules.is_type(name), |outer| outer.is_free(name))
    }
}
