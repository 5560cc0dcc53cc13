//! Turns host references into operands, and SQL into text with plain placeholders.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::*;
use crate::exec::{Argument, List, Part, Sql};
use crate::finding::codes;

impl Builder {
    fn resolve(&mut self, reference: &HostRef, source: &Place, usage: Usage, host: &dyn Host) -> Vec<Variable> {
        let place: Place = source.file.at(reference.span);
        host.resolve(reference, &place, usage).unwrap_or_else(|unresolved: Box<Unresolved>| {
            if unresolved.finding.code == &codes::UNSUPPORTED {
                self.report_unsupported(unresolved.finding);
            } else if unresolved.is_certain || self.purpose == Purpose::Generate && !self.lacks_include {
                self.report(unresolved.finding);
            }
            vec![Variable::unknown(reference.path.text.clone(), place)]
        })
    }

    /// `source` is the statement that holds the references, which may be in another file than `s`.
    pub(super) fn references(
        &mut self,
        s: &mut Statement,
        role: Role,
        references: &[HostRef],
        source: &Place,
        host: &dyn Host,
    ) {
        let is_descriptor: bool = matches!(role, Role::BindDescriptor | Role::IntoDescriptor);
        for reference in references {
            let usage: Usage = match (role, s.operation) {
                _ if is_descriptor => Usage::Descriptor,
                (Role::Bind, Operation::Execute) => Usage::Block,
                _ => Usage::Value,
            };
            let variables: Vec<Variable> = self.resolve(reference, source, usage, host);
            if let Some(wanted) = unfit(role, &variables) {
                let message: String = format!("`{}` must be {wanted}", reference.path.text);
                self.report(Finding::error(&codes::UNUSABLE_TYPE, source.file.at(reference.span), message));
            }
            s.operands.extend(variables.into_iter().map(|variable: Variable| (role, Operand::Variable(variable))));
        }
    }

    pub(super) fn handle(
        &mut self,
        s: &mut Statement,
        role: Role,
        name: HostRef,
        host: &dyn Host,
        operation: Operation,
    ) -> Operation {
        self.references(s, role, &[name], &s.place.clone(), host);
        operation
    }

    pub(super) fn argument(
        &mut self,
        s: &mut Statement,
        role: Role,
        argument: &Argument,
        source: &Place,
        host: &dyn Host,
    ) {
        match argument {
            Argument::Variable(reference) => self.references(s, role, std::slice::from_ref(reference), source, host),
            Argument::Integer(number, _) => s.operands.push((role, Operand::Integer(*number))),
            Argument::Text(bytes, _) => s.operands.push((role, Operand::Literal(bytes.clone()))),
        }
    }

    pub(super) fn list(&mut self, s: &mut Statement, role: Role, list: &List, host: &dyn Host) {
        let place: Place = s.place.clone();
        match list {
            List::Variables(references) => self.references(s, role, references, &place, host),
            List::Descriptor(name) => {
                let role: Role = if role == Role::Bind { Role::BindDescriptor } else { Role::IntoDescriptor };
                self.references(s, role, std::slice::from_ref(name), &place, host);
            }
        }
    }

    /// The user, the password and the alias.
    pub(super) fn connect(
        &mut self,
        s: &mut Statement,
        arguments: [Option<Argument>; 3],
        host: &dyn Host,
    ) -> Operation {
        let place: Place = s.place.clone();
        for (role, argument) in [Role::User, Role::Password, Role::Alias].into_iter().zip(arguments) {
            let Some(argument) = argument else { continue };
            self.argument(s, role, &argument, &place, host);
            let Some((text, literal)) = last_literal(s, &argument, false) else { continue };
            let password: &str = match role {
                Role::User => text.split_once('/').map_or("", |(_, rest)| rest.split('@').next().unwrap_or_default()),
                Role::Password => &text,
                _ => "",
            };
            if !password.trim().is_empty() {
                let finding: Finding =
                    Finding::warning(&codes::PASSWORD_IN_SOURCE, literal, "the password is in the source");
                self.report(finding.help("read it from the environment or from a file"));
            }
        }
        Operation::Connect
    }

    pub(super) fn dynamic(
        &mut self,
        s: &mut Statement,
        text: &Argument,
        host: &dyn Host,
        operation: Operation,
    ) -> Operation {
        self.argument(s, Role::Text, text, &s.place.clone(), host);
        s.text = last_literal(s, text, true).map(|(value, place)| Text::of_literal(&value, &place));
        operation
    }

    /// Sets the statement's text and binds. A variable that is named twice is one bind.
    pub(super) fn sql(
        &mut self,
        s: &mut Statement,
        sql: &Sql,
        source: &Place,
        host: &dyn Host,
        operation: Operation,
    ) -> Operation {
        let is_block: bool = matches!(sql.kind, SqlKind::Block | SqlKind::Call);
        let mut paired: FxHashMap<&str, &HostRef> = FxHashMap::default();
        for part in sql.parts.iter().filter(|_| is_block) {
            // In a block, an indicator that is written once goes with every use of its variable.
            if let Part::Input(reference @ HostRef { indicator: Some(_), .. }) = part {
                paired.entry(&reference.path.text).or_insert(reference);
            }
        }
        let mut text: Text = Text::new(&source.file.at(sql.span));
        let mut bound: FxHashMap<(&str, Option<&str>, bool), Range<usize>> =
            FxHashMap::with_capacity_and_hasher(sql.parts.len() / 2, Default::default());
        s.operands
            .reserve(sql.parts.iter().filter(|part: &&Part| matches!(part, Part::Input(_))).count() + sql.into.len());
        for part in &sql.parts {
            match part {
                Part::Text(span) => text.copy(*span),
                Part::Space => text.push(" "),
                Part::Lines(count) => (0..*count).for_each(|_| text.push("\n")),
                Part::CurrentOf(name) => {
                    let slot: Option<usize> = self.declared(name, source).map(|declared| declared.slot);
                    self.locked.extend(slot);
                    text.stand_in(&format!("CURRENT OF :b{}", s.operands.len()), name.span);
                    s.operands.push((Role::Bind, Operand::CurrentOf(slot.unwrap_or_default())));
                }
                Part::Input(written) | Part::Output(written) => {
                    let reference: &HostRef = paired.get(written.path.text.as_str()).copied().unwrap_or(written);
                    let indicator: Option<&str> = reference.indicator.as_ref().map(|path| path.text.as_str());
                    let key = (reference.path.text.as_str(), indicator, matches!(part, Part::Output(_)));
                    let binds: &Range<usize> = bound.entry(key).or_insert_with(|| {
                        let usage: Usage = if is_block { Usage::Block } else { Usage::Value };
                        let first: usize = s.operands.len();
                        let mut variables: Vec<Variable> = self.resolve(reference, source, usage, host);
                        if key.2 && !is_block {
                            // RETURNING may fill any number of elements, whatever the size of the inputs.
                            variables
                                .iter_mut()
                                .filter(|one| one.elements != Elements::Unknown)
                                .for_each(|one| one.elements = Elements::Open);
                        }
                        s.operands
                            .extend(variables.into_iter().map(|variable| (Role::Bind, Operand::Variable(variable))));
                        first..s.operands.len()
                    });
                    for index in binds.clone() {
                        text.stand_in(if index == binds.start { ":b" } else { ", :b" }, written.span);
                        text.push(itoa::Buffer::new().format(index));
                    }
                    // A subscript may be followed at once by a word, which would join the placeholder's name.
                    if source.file.bytes().get(written.span.end as usize).is_some_and(u8::is_ascii_alphanumeric) {
                        text.push(" ");
                    }
                }
            }
        }
        s.text = Some(text);
        s.operation = operation;
        operation
    }

    /// Reports arrays that cannot be used where they stand, or that do not match.
    pub(super) fn check_arrays(&mut self, s: &Statement) {
        let is_array = |variable: &&Variable| matches!(variable.elements, Elements::Array(_));
        let has_count: bool = s.operands(Role::Count).next().is_some();
        let refusal: Option<&str> = match s.operation {
            Operation::Sql(SqlKind::Select) | Operation::Open { .. } => Some("a query takes no host array as input"),
            _ if s.operands(Role::Bind).any(|operand: &Operand| matches!(operand, Operand::CurrentOf(_))) => {
                Some("`CURRENT OF` names one row, and takes no host array")
            }
            _ => None,
        };
        if let (Some(message), Some(array)) = (refusal, s.variables(Role::Bind).find(is_array)) {
            return self.report(Finding::error(&codes::MISPLACED_ARRAY, array.place.clone(), message));
        }
        let role: Role = match s.operation {
            Operation::Sql(SqlKind::Select) | Operation::Fetch => Role::Into,
            Operation::Sql(kind) if kind.is_dml() && !has_count => Role::Bind,
            _ => return,
        };
        let sizes = s.variables(role).filter_map(|variable: &Variable| match variable.elements {
            Elements::One => Some((1, variable)),
            Elements::Array(size) => Some((size?, variable)),
            Elements::Open | Elements::Unknown => None,
        });
        let sizes: Vec<(u64, &Variable)> = sizes.collect();
        if let (Some((least, small)), Some((most, large))) =
            (sizes.iter().min_by_key(|(size, _)| *size), sizes.iter().max_by_key(|(size, _)| *size))
            && least < most
        {
            let message: String = format!("`{}` limits this statement to {least} of {most} elements", small.name);
            let finding: Finding = Finding::warning(&codes::ARRAY_SIZES_DIFFER, small.place.clone(), message);
            self.report(finding.label(large.place.clone(), format!("this has {most}")));
        }
    }
}

/// What the variables of a role must be, if they are not that.
fn unfit(role: Role, variables: &[Variable]) -> Option<&'static str> {
    let (wanted, fits): (&str, fn(&Type) -> bool) = match role {
        Role::Bind | Role::Into | Role::BindDescriptor | Role::IntoDescriptor => return None,
        Role::Context => ("an `sql_context`", |_| false),
        Role::Cursor => ("an `SQL_CURSOR`", |ty| matches!(ty, Type::Cursor(_))),
        Role::Count | Role::Absolute | Role::Relative => ("one number", |ty| matches!(ty, Type::Number(_))),
        _ => ("one string", |ty| matches!(ty, Type::Char(_) | Type::Varchar(_))),
    };
    match variables {
        [one] if !matches!(one.elements, Elements::Array(_)) && (one.ty == Type::Unknown || fits(&one.ty)) => None,
        _ => Some(wanted),
    }
}

/// The text of the operand that was just added for `argument`, if the source shows it.
fn last_literal(s: &Statement, argument: &Argument, must_be_certain: bool) -> Option<(String, Place)> {
    match &s.operands.last()?.1 {
        Operand::Literal(bytes) => Some((s.place.file.decode(bytes).into_owned(), s.at(argument.span()))),
        Operand::Variable(Variable { origin: Some(Origin::Literal { text, place, is_certain }), .. }) => {
            (*is_certain || !must_be_certain).then(|| (text.clone(), place.clone()))
        }
        _ => None,
    }
}
