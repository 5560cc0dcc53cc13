//! Finds the C object that a host reference names, and pairs it with its indicator.

use std::cell::RefCell;

use endexec_lang::Name;
use endexec_lang::types::Type;
use rustc_hash::FxHashMap;

use super::layout::{Fault, Field, Layout};
use super::lexer::{self, Lexeme, Token};
use super::macros::Macros;
use super::scopes::{Object, Scopes, Symbol};
use super::structure::Structure;
use super::types::{CType, External, Member, TypeId};
use crate::exec::{Action, HostPath, HostRef, Step, split_path};
use crate::finding::{Finding, codes};
use crate::options::CharMap;
use crate::program::{Elements, Host, Origin, Unresolved, Usage, Variable};
use crate::source::Place;

pub struct Resolver<'a> {
    pub structure: &'a Structure,
    pub macros: &'a Macros,
    pub char_map: CharMap,
    pub implicit_varchar: bool,
    /// A header that was not found.
    pub missing: Option<&'a str>,
    pub known: &'a Known,
}

/// What plain names were last resolved to, with all that this depended on. `VAR` and `TYPE` outdate it.
pub type Known = RefCell<FxHashMap<Name, ((TypeId, CharMap, bool), Variable)>>;

type Resolved<T> = Result<T, Box<Unresolved>>;

/// The end of a path.
struct Target<'a> {
    ty: TypeId,
    /// From `VAR` on an array of which this is an element.
    external: Option<&'a External>,
    declared: &'a Place,
    root: &'a Object,
}

impl Host for Resolver<'_> {
    fn resolve(&self, reference: &HostRef, place: &Place, usage: Usage) -> Resolved<Vec<Variable>> {
        let (name, scopes): (&Name, &Scopes) = (&reference.path.text, &self.structure.scopes);
        let is_plain: bool =
            usage == Usage::Value && reference.indicator.is_none() && self.macros.takes_arguments(name).is_none();
        let Some(object) = scopes.variable(name).filter(|_| is_plain) else {
            return self.describe(reference, place, usage);
        };
        let grounds: (TypeId, CharMap, bool) = (object.ty, self.char_map, self.implicit_varchar);
        if let Some((_, last)) = self.known.borrow().get(name).filter(|(own, _)| *own == grounds) {
            let origin: Option<Origin> = self.structure.origins.get(name, || scopes.is_local(name)).cloned();
            let (place, declared): (Place, Option<Place>) = (place.clone(), Some(object.place.clone()));
            let (name, code, ty) = (last.name.clone(), last.code.clone(), last.ty.clone());
            return Ok(vec![Variable { name, code, ty, place, declared, origin, ..*last }]);
        }
        let variables: Vec<Variable> = self.describe(reference, place, usage)?;
        // The members of a struct have other names than it.
        if let [only] = &variables[..]
            && only.name == *name
            && !name.contains(['.', '-', '['])
        {
            self.known.borrow_mut().insert(name.clone(), (grounds, only.clone()));
        }
        Ok(variables)
    }

    fn is_inside(&self, action: &Action) -> bool {
        self.structure.function.as_ref().is_some_and(|function| match action {
            Action::Goto(label) => function.last_label.as_ref() == Some(label),
            other => other.callee() == Some(function.name.as_bytes()),
        })
    }
}

impl Resolver<'_> {
    fn describe(&self, reference: &HostRef, place: &Place, usage: Usage) -> Resolved<Vec<Variable>> {
        let name: &Name = &reference.path.text;
        let plain = |code: String, ty: Type| {
            Ok(vec![Variable {
                code: code.into(),
                ty,
                elements: Elements::One,
                ..Variable::unknown(name.clone(), place.clone())
            }])
        };
        if usage == Usage::Descriptor {
            return plain(format!("ENDEXEC_POINTER(ENDEXEC_ADDRESS, {name})"), Type::Unknown);
        }
        let tokens: Vec<Token> = self.expansion(name);
        let constant = |word: &str| self.structure.scopes.constant(word);
        if !tokens.is_empty() && lexer::string_value(&tokens).is_some() {
            return plain(format!("ENDEXEC_LITERAL({name})"), Type::Char(None));
        }
        if !tokens.is_empty() && super::constant::evaluate(&tokens, &constant).is_some()
            || matches!(self.structure.scopes.find(name), Some(Symbol::Constant(_)))
        {
            return plain(format!("ENDEXEC_CONSTANT({name})"), Type::NUMBER);
        }
        let (target, mut fields) = self.fields(&reference.path, &tokens, place)?;
        if let (Some(length), Usage::Block) = (&target.root.length, usage) {
            fields.iter_mut().for_each(|field: &mut Field| field.shorten(length));
        }
        let indicators: Vec<Field> = match &reference.indicator {
            Some(path) => self.indicators(path, place, fields.len())?,
            None => Vec::new(),
        };
        let is_local = || self.structure.scopes.is_local(split_path(name).0);
        let variable = |(index, field): (usize, Field)| Variable {
            code: field.code(indicators.get(index)).into(),
            takes_null: index < indicators.len(),
            is_mutable: true,
            origin: self.structure.origins.get(name, is_local).cloned(),
            declared: Some(field.declared.unwrap_or_else(|| target.declared.clone())),
            name: field.name,
            place: place.clone(),
            ty: field.ty,
            elements: field.elements,
            capacity: field.capacity,
        };
        Ok(fields.into_iter().enumerate().map(variable).collect())
    }

    /// What a path stands for, if it starts with a macro.
    fn expansion(&self, path: &str) -> Vec<Token> {
        match self.macros.takes_arguments(split_path(path).0) {
            Some(false) => self.macros.expand(lexer::tokens_of(path)).unwrap_or_default(),
            _ => Vec::new(),
        }
    }

    fn fields(&self, path: &HostPath, expansion: &[Token], place: &Place) -> Resolved<(Target<'_>, Vec<Field>)> {
        let target: Target<'_> = self.follow(path, expansion, place)?;
        let layout: Layout<'_> = Layout {
            types: &self.structure.scopes.types,
            scopes: &self.structure.scopes,
            char_map: self.char_map,
            implicit_varchar: self.implicit_varchar,
        };
        match layout.fields(&path.text, target.ty, target.external) {
            Ok(fields) => Ok((target, fields)),
            Err(fault) => Err(self.unusable(fault, place, target.declared)),
        }
    }

    fn indicators(&self, path: &HostPath, place: &Place, wanted: usize) -> Resolved<Vec<Field>> {
        let (target, fields) = self.fields(path, &self.expansion(&path.text), place)?;
        let is_scalar: bool = fields.len() == 1 && fields[0].declared.is_none();
        let what: &str = match fields.iter().all(Field::is_indicator) {
            false => "no indicator, which must be a `short`",
            true if is_scalar && wanted > 1 => "one indicator, where a struct needs a struct of them",
            true => return Ok(fields),
        };
        Err(self.unusable(Fault::Unusable(path.text.clone(), what), &place.file.at(path.span), target.declared))
    }

    fn unusable(&self, fault: Fault, place: &Place, declared: &Place) -> Box<Unresolved> {
        let (message, help): (String, Option<String>) = match &fault {
            Fault::Unusable(name, what) => (format!("`{name}` is {what}"), None),
            Fault::Unknown(_, ty) if ty.starts_with("OCI") || matches!(ty.as_str(), "utext" | "uvarchar") => {
                let remedy: &str = match ty.as_str() {
                    "OCIBlobLocator" | "OCIClobLocator" => {
                        "read and write the column whole, as LONG VARCHAR or LONG VARRAW"
                    }
                    _ => "use a `char` array, a VARCHAR or a C number",
                };
                let message: String = format!("endexec does not support host variables of the type `{ty}`");
                let finding: Finding = Finding::error(&codes::UNSUPPORTED, place.clone(), message).help(remedy);
                return Box::new(Unresolved { finding, is_certain: false });
            }
            Fault::Unknown(name, ty) => (format!("`{name}` has the type `{ty}`, which is not known"), self.hint()),
        };
        let finding: Finding = Finding::error(&codes::UNUSABLE_TYPE, place.clone(), message);
        let finding: Finding = Finding { help, ..finding }.label(declared.clone(), "declared here");
        Box::new(Unresolved { finding, is_certain: matches!(fault, Fault::Unusable(..)) })
    }

    fn hint(&self) -> Option<String> {
        self.missing.map(|header: &str| format!("`{header}` was not found; add its folder with `-I` or `include=`"))
    }

    fn follow(&self, path: &HostPath, expansion: &[Token], place: &Place) -> Resolved<Target<'_>> {
        let is_plain = |token: &&Token| token.lexeme != Lexeme::Mark || !matches!(&*token.text, "(" | ")");
        let expanded: String = expansion.iter().filter(is_plain).map(|token: &Token| token.text.as_str()).collect();
        let dereferenced: Option<String> =
            expanded.strip_prefix('*').map(|pointer: &str| match pointer.split_once('.') {
                Some((pointer, rest)) => format!("{pointer}->{rest}"),
                None => format!("{pointer}[0]"),
            });
        let (name, steps) =
            split_path(if expanded.is_empty() { &path.text } else { dereferenced.as_ref().unwrap_or(&expanded) });
        let undeclared =
            |message: String| Finding::error(&codes::UNDECLARED_VARIABLE, place.file.at(path.span), message);
        let scopes = &self.structure.scopes;
        let Some(root) = scopes.variable(name) else {
            let finding: Finding =
                Finding { help: self.hint(), ..undeclared(format!("no host variable `{name}` is in scope")) };
            let other_case: Option<&Name> =
                scopes.variable_names().find(|known: &&Name| known.eq_ignore_ascii_case(name));
            let finding: Finding = match other_case {
                Some(known) => finding.help(format!("did you mean `{known}`?")),
                None if self.missing.is_none() => finding.suggest(name, scopes.variable_names()),
                None => finding,
            };
            return Err(Box::new(Unresolved { finding, is_certain: self.missing.is_none() }));
        };
        let mut target: Target<'_> = Target { ty: root.ty, external: None, declared: &root.place, root };
        for step in steps {
            let fail = |fault: Fault| Err(self.unusable(fault, place, target.declared));
            if !matches!(step, Step::Member(_)) {
                match scopes.types.peel(target.ty) {
                    (CType::Array(element, _) | CType::Pointer(element), external) => {
                        target.ty = *element;
                        target.external = external.filter(|found: &&External| !found.is_whole).or(target.external);
                    }
                    (CType::Unknown(ty), _) => return fail(Fault::Unknown(path.text.clone(), ty.clone())),
                    _ => return fail(Fault::Unusable(path.text.clone(), "not reached through an array or a pointer")),
                }
            }
            let (Step::Member(name) | Step::Arrow(name)) = step else { continue };
            let members: &[Member] = match scopes.types.peel(target.ty).0 {
                CType::Record { members: Some(members), .. } => members,
                CType::Record { name: ty, .. } | CType::Unknown(ty) => {
                    return fail(Fault::Unknown(path.text.clone(), ty.clone()));
                }
                CType::Varchar(_) => &scopes.varchar_members,
                _ => return fail(Fault::Unusable(path.text.clone(), "a member of something that is no struct")),
            };
            let Some(member) = members.iter().find(|member: &&Member| member.name == name) else {
                let finding: Finding = undeclared(format!("the struct has no member `{name}`"));
                let finding: Finding = finding.suggest(name, members.iter().map(|member: &Member| &member.name));
                return Err(Box::new(Unresolved { finding, is_certain: self.missing.is_none() }));
            };
            let declared: &Place = if member.place.span.end == 0 { target.declared } else { &member.place };
            target = Target { ty: member.ty, external: None, declared, root };
        }
        Ok(target)
    }
}
