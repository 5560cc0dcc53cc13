//! Declarations of variables, types and exceptions.

use std::collections::hash_map;
use std::sync::Arc;

use crate::Name;
use crate::builtins::Purity;
use crate::check::pass::Pass;
use crate::check::scope::{Entry, Symbol, Variable};
use crate::check::type_name::Site;
use crate::context::Context;
use crate::diagnostic::{Diagnostic, Span, codes};
use crate::syntax::ast::{self, Declaration, Ident, TypeDefinition};
use crate::tree::{Exception, Expr, ExprKind, Fitting, Slot, Stmt, StmtKind, Target};
use crate::types::{CollectionKind, CollectionType, Family, Field, RecordType, Type};
use crate::value::{Value, constrain};

/// Whether the value depends on no stored code, clock or user.
fn is_fixed(value: &Expr) -> bool {
    !value.any(&mut |part: &Expr| match &part.kind {
        ExprKind::Builtin(builtin, operands) => {
            let sees_session: bool = operands.is_empty() || matches!(builtin.name, "SYS_CONTEXT" | "USERENV");
            sees_session || builtin.purity == Purity::Volatile
        }
        kind => matches!(kind, ExprKind::Call(_) | ExprKind::Sequence(..) | ExprKind::Attribute(..)),
    })
}

impl Pass<'_> {
    /// Gives the statements that start the variables.
    pub(super) fn declarations(&mut self, declarations: &[Declaration]) -> Vec<Stmt> {
        let mut setup: Vec<Stmt> = Vec::new();
        for declaration in declarations {
            match declaration {
                Declaration::Variable(variable) => setup.push(self.variable(variable)),
                Declaration::Exception(name) => {
                    self.unit.exceptions += 1;
                    let unique: String =
                        format!("{}.{}#{}", self.unit.name.as_deref().unwrap_or(""), name.name, self.unit.exceptions);
                    self.declare(name, Symbol::Exception(Exception::Declared(unique.into())));
                }
                Declaration::Subtype(name, base, not_null) => {
                    let (ty, inherited): (Type, bool) = self.type_of(base, Site::Subtype);
                    self.declare(name, Symbol::Type(ty, inherited || *not_null));
                }
                Declaration::Type(name, definition) => {
                    let ty: Type = self.type_definition(name, definition);
                    self.declare(name, Symbol::Type(ty, false));
                }
                Declaration::Cursor(cursor) => setup.extend(self.cursor_declaration(cursor)),
                Declaration::Routine(routine) => self.routine(routine),
                Declaration::Pragma(name, arguments) => self.pragma(name, arguments),
                Declaration::Invalid(name) => {
                    self.scope()
                        .entries
                        .insert(name.name.clone(), Entry { symbol: Symbol::Invalid, span: None, again: None });
                }
            }
        }
        setup
    }

    pub(super) fn declare(&mut self, name: &Ident, symbol: Symbol) {
        let first: Option<Span> = match self.scope().entries.entry(name.name.clone()) {
            hash_map::Entry::Vacant(free) => {
                free.insert(Entry { symbol, span: Some(name.span), again: None });
                return;
            }
            hash_map::Entry::Occupied(taken) if matches!(taken.get().symbol, Symbol::Invalid) => return,
            hash_map::Entry::Occupied(mut taken) => {
                taken.get_mut().again = Some(name.span);
                taken.get().span
            }
        };
        let message: String = format!("`{}` is declared twice, so it cannot be used", name.name);
        self.report(Diagnostic::warning(&codes::DECLARED_TWICE, name.span, message).declared_at(first));
    }

    /// The type, NOT NULL and initial value of a variable or field.
    fn variable_parts(&mut self, syntax: &ast::Variable) -> (Type, bool, Option<Expr>) {
        let (ty, inherited): (Type, bool) = self.type_of(&syntax.ty, Site::Variable);
        let value: Option<Expr> = syntax.default.as_ref().map(|value: &ast::Expr| self.expr_as(value, &ty));
        let (Ident { name, span }, not_null): (&Ident, bool) = (&syntax.name, inherited || syntax.not_null);
        match &syntax.default {
            None if syntax.constant => {
                drop(self.error(&codes::CONSTANT_WITHOUT_VALUE, *span, format!("the constant `{name}` needs a value")))
            }
            None if not_null => drop(self.error(
                &codes::NOT_NULL_WITHOUT_VALUE,
                *span,
                format!("`{name}` is NOT NULL, and needs a value"),
            )),
            Some(ast::Expr { kind: ast::ExprKind::Null, span }) if not_null => {
                drop(self.error(&codes::WRONG_TYPE, *span, format!("`{name}` is NOT NULL")))
            }
            _ => {}
        }
        (ty, not_null, value)
    }

    fn variable(&mut self, syntax: &ast::Variable) -> Stmt {
        let (ty, not_null, value): (Type, bool, Option<Expr>) = self.variable_parts(syntax);
        let (slot, span): (Slot, Span) = (self.slot(ty.clone()), syntax.name.span);
        if self.unit.package_level && matches!(ty, Type::Cursor(_)) {
            self.numbered(&codes::NOT_A_TYPE, 994, syntax.ty.span, "a package cannot hold a cursor variable");
        }
        // The room for other text depends on the database's character set, which only the runtime knows.
        let portable = |known: &Value| known.as_text().is_none_or(str::is_ascii) && ty.is_scalar() && !known.is_null();
        let known: Option<Value> =
            value.as_ref().filter(|_| syntax.constant).and_then(Expr::static_value).filter(portable);
        let known: Option<Value> = known.and_then(|known: Value| constrain(known, &ty, &Context::default()).ok());
        if let Some(value) =
            value.as_ref().filter(|value| syntax.constant && self.unit.package_level && is_fixed(value))
        {
            self.unit.constants.push((slot, value.clone().fit(Fitting::Variable, ty.clone())));
        }
        let read_only: Option<&str> = syntax.constant.then_some("a constant");
        self.declare(
            &syntax.name,
            Symbol::Variable(Variable { slot, ty: ty.clone(), not_null, read_only, value: known }),
        );
        let target = Target { place: Expr::new(ExprKind::Variable(slot), ty.clone(), span), not_null };
        self.stmt(StmtKind::Assign(target, value.unwrap_or(Expr::new(ExprKind::Initial, ty, span))), span)
    }

    pub(super) fn type_definition(&mut self, name: &Ident, definition: &TypeDefinition) -> Type {
        let name: Name = match self.unit.name.as_ref().filter(|_| self.unit.package_level) {
            Some(package) => format!("{package}.{}", name.name).into(),
            None => name.name.clone(),
        };
        let (element, not_null, kind): (&ast::TypeName, bool, CollectionKind) = match definition {
            TypeDefinition::Record(fields) => return self.record_type(name, fields, false),
            TypeDefinition::Object(fields) => return self.record_type(name, fields, true),
            TypeDefinition::Table { element, not_null, index_by: None } => (element, *not_null, CollectionKind::Nested),
            TypeDefinition::Table { element, not_null, index_by: Some(key) } => {
                let ty: Type = self.type_of(key, Site::Variable).0;
                if !matches!(ty, Type::Integer(..)) && !matches!(ty.family(), Family::Text | Family::Any) {
                    self.error(&codes::WRONG_TYPE, key.span, "a table is indexed by PLS_INTEGER or by VARCHAR2");
                }
                (element, *not_null, CollectionKind::Associative(ty))
            }
            TypeDefinition::Varray { element, not_null, limit } => {
                (element, *not_null, CollectionKind::Varray(self.bounded(limit, 1..=i32::MAX.into()) as u32))
            }
            TypeDefinition::RefCursor(None) => return Type::Cursor(None),
            TypeDefinition::RefCursor(Some(row)) => {
                let errors: usize = self.errors();
                return match self.cursor_row(row) {
                    Type::Record(row) => Type::Cursor(Some(row)),
                    _ if self.errors() > errors => Type::Unknown,
                    _ => Type::Cursor(None),
                };
            }
            TypeDefinition::Invalid => return Type::Unknown,
        };
        let (element, inherited): (Type, bool) = self.type_of(element, Site::Variable);
        Type::Collection(Arc::new(CollectionType { name, kind, element, not_null: not_null || inherited }))
    }

    fn record_type(&mut self, name: Name, syntax: &[ast::Variable], object: bool) -> Type {
        let mut record = RecordType { name: Some(name), fields: Vec::new(), defaults: Vec::new(), object };
        for field in syntax {
            // `total price%TYPE` may name an earlier field.
            let anchor: Option<Field> = match &field.ty.kind {
                ast::TypeKind::TypeOf(path) if path.len() == 1 && self.lookup(&path[0].name).is_none() => {
                    record.fields.iter().find(|known: &&Field| known.name == path[0].name).cloned()
                }
                _ => None,
            };
            let (ty, not_null, default): (Type, bool, Option<Expr>) = self.in_scope([], |pass: &mut Self| {
                if let Some(Field { name, ty, .. }) = anchor {
                    let variable: Variable = Variable::new(pass.local(ty.clone()), ty, None);
                    pass.declare(&Ident { name, span: field.ty.span }, Symbol::Variable(variable));
                }
                pass.variable_parts(field)
            });
            if record.fields.iter().any(|known: &Field| known.name == field.name.name) {
                self.error(
                    &codes::DECLARED_TWICE,
                    field.name.span,
                    format!("the record has two fields `{}`", field.name.name),
                );
            }
            record.defaults.push(default.map(|default: Expr| default.fit(Fitting::Variable, ty.clone())));
            record.fields.push(Field { name: field.name.name.clone(), ty, not_null });
        }
        Type::Record(Arc::new(record))
    }
}
