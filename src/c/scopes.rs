//! The names that are visible at a point in a C file.

use endexec_lang::Name;
use rustc_hash::FxHashMap;

use super::types::{CType, Dimension, External, Member, TypeId, Types};
use crate::source::Place;

#[derive(Clone)]
pub enum Symbol {
    Variable(Object),
    Typedef(TypeId),
    /// An enumeration constant, with its value if that is known.
    Constant(Option<i64>),
}

#[derive(Clone)]
pub struct Object {
    pub ty: TypeId,
    pub place: Place,
    pub is_extern: bool,
    /// The value of a `const` integer.
    pub value: Option<i64>,
    /// The variable that `ARRAYLEN` names.
    pub length: Option<Name>,
}

#[derive(Default)]
pub struct Scope {
    names: FxHashMap<Name, Symbol>,
    tags: FxHashMap<Name, TypeId>,
    /// The variables in order, if the scope is the body of a struct.
    pub members: Option<Vec<Member>>,
}

pub struct Scopes {
    pub types: Types,
    /// `len` and `arr`, for references that name them.
    pub varchar_members: Vec<Member>,
    /// The file's scope first.
    stack: Vec<Scope>,
}

impl Object {
    pub fn new(ty: TypeId, place: Place) -> Object {
        Object { ty, place, is_extern: false, value: None, length: None }
    }
}

impl Scope {
    pub fn of_record() -> Scope {
        Scope { members: Some(Vec::new()), ..Scope::default() }
    }
}

impl Scopes {
    /// `nowhere` stands for the place of what no file declares.
    pub fn new(nowhere: &Place) -> Scopes {
        let mut types: Types = Types::default();
        let byte: TypeId = types.add(CType::Char);
        let bytes: CType = CType::Array(byte, Dimension { is_measurable: true, ..Dimension::default() });
        let members = [("len", CType::Integer { is_signed: false, digits: 4 }), ("arr", bytes)];
        let varchar_members: Vec<Member> =
            members.map(|(name, ty)| Member { name: name.into(), ty: types.add(ty), place: nowhere.clone() }).into();
        Scopes { types, varchar_members, stack: vec![Scope::default()] }
    }

    pub fn push(&mut self, scope: Scope) {
        self.stack.push(scope);
    }

    pub fn pop(&mut self) -> Option<Scope> {
        if self.stack.len() > 1 { self.stack.pop() } else { None }
    }

    pub fn find(&self, name: &str) -> Option<&Symbol> {
        self.stack.iter().rev().find_map(|scope: &Scope| scope.names.get(name))
    }

    pub fn variable(&self, name: &str) -> Option<&Object> {
        if let Symbol::Variable(object) = self.find(name)? { Some(object) } else { None }
    }

    /// What `VAR` says of a path such as `row->id`, which is declared under that spelling.
    pub fn member_equivalence(&self, path: &str) -> Option<&External> {
        let is_member: bool = path.contains(['.', '-']);
        self.types.peel(self.variable(&is_member.then(|| path.replace("[0].", "->"))?)?.ty).1
    }

    pub fn is_local(&self, name: &str) -> bool {
        self.stack[1..].iter().any(|scope: &Scope| scope.names.contains_key(name))
    }

    pub fn variable_names(&self) -> impl Iterator<Item = &Name> {
        let names = self.stack.iter().flat_map(|scope: &Scope| &scope.names);
        names.filter(|(_, symbol)| matches!(symbol, Symbol::Variable(_))).map(|(name, _)| name)
    }

    pub fn constant(&self, name: &str) -> Option<i64> {
        match self.find(name)? {
            Symbol::Variable(object) => object.value,
            Symbol::Constant(value) => *value,
            Symbol::Typedef(_) => None,
        }
    }

    /// The innermost scope that is not the body of a struct, which is where C puts tags and constants.
    fn block(&mut self) -> &mut Scope {
        let index: usize = self.stack.iter().rposition(|scope: &Scope| scope.members.is_none()).unwrap_or(0);
        &mut self.stack[index]
    }

    pub fn declare(&mut self, name: Name, symbol: Symbol) {
        let Symbol::Variable(object) = &symbol else { return drop(self.block().names.insert(name, symbol)) };
        let Some(scope) = self.stack.last_mut() else { return };
        // `extern char name[];` after the definition adds nothing, and must not hide the size.
        if object.is_extern && scope.names.contains_key(&name) {
            return;
        }
        if let Some(members) = &mut scope.members {
            let member: Member = Member { name: name.clone(), ty: object.ty, place: object.place.clone() };
            match members.iter_mut().find(|known: &&mut Member| known.name == name) {
                Some(known) => *known = member,
                None => members.push(member),
            }
        }
        scope.names.insert(name, symbol);
    }

    pub fn find_tag(&self, tag: &str) -> Option<TypeId> {
        self.stack.iter().rev().find_map(|scope: &Scope| scope.tags.get(tag)).copied()
    }

    /// The struct that `tag` names. A body defines one in the current block, even if an outer block has the tag.
    pub fn tag(&mut self, tag: Option<&Name>, is_union: bool, has_body: bool) -> TypeId {
        let known: Option<TypeId> =
            tag.and_then(|tag: &Name| if has_body { self.block().tags.get(tag).copied() } else { self.find_tag(tag) });
        known.unwrap_or_else(|| {
            let id: TypeId =
                self.types.add(CType::Record { name: tag.cloned().unwrap_or_default(), members: None, is_union });
            self.block().tags.extend(tag.map(|tag: &Name| (tag.clone(), id)));
            id
        })
    }

    pub fn members(&self, id: TypeId) -> &[Member] {
        if let (CType::Record { members: Some(members), .. }, _) = self.types.peel(id) { members } else { &[] }
    }

    /// Gives a struct whose body is still open the members that it has so far.
    pub fn publish_members(&mut self, id: TypeId) {
        let so_far: Option<Vec<Member>> = self.stack.iter().rev().find_map(|scope: &Scope| scope.members.clone());
        if let CType::Record { members, .. } = self.types.get_mut(id) {
            *members = so_far;
        }
    }

    /// Brings the members of a struct into the current scope, as a method or an unnamed member does.
    pub fn adopt_members(&mut self, id: TypeId) {
        for member in self.members(id).to_vec() {
            self.declare(member.name, Symbol::Variable(Object::new(member.ty, member.place)));
        }
    }
}
