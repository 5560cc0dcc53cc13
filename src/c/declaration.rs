//! Reads one C declaration. Whatever is not one is left alone.

use endexec_lang::Name;

use super::lexer::{self, Lexeme, Token};
use super::scopes::{Scopes, Symbol};
use super::types::{self, CType, Dimension, TypeId};
use super::{constant, macros};
use crate::limits;

pub struct Declaration<'t> {
    pub base: TypeId,
    pub is_typedef: bool,
    pub is_extern: bool,
    pub is_const: bool,
    /// The keyword, and the words before it.
    pub varchar: Option<(&'t Token, &'t [Token])>,
    pub declarators: Vec<Declarator<'t>>,
    /// What could not be read, such as the first parameter declaration of a K&R definition.
    pub rest: &'t [Token],
}

pub struct Declarator<'t> {
    /// The comma before it.
    pub comma: Option<&'t Token>,
    pub name: &'t Token,
    /// The class of `Class::name`.
    pub owner: Option<&'t Token>,
    pub ty: TypeId,
    /// The inside of the parentheses, if it declares a function.
    pub parameters: Option<&'t [Token]>,
    /// The brackets that give a `VARCHAR` its length.
    pub length: Option<&'t [Token]>,
    pub initializer: &'t [Token],
}

/// Where a declaration stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    /// Outside functions, where the type may be left out.
    File,
    Block,
    Parameter,
}

enum Derivation<'t> {
    Pointer,
    /// With its brackets.
    Array(&'t [Token]),
    Function(&'t [Token]),
}

#[rustfmt::skip]
const QUALIFIERS: &[&str] = &[
    "const", "volatile", "restrict", "static", "auto", "register", "inline", "mutable", "constexpr", "virtual", "explicit",
    "thread_local", "_Thread_local", "_Noreturn", "_Atomic", "__thread", "__inline", "__inline__", "__const", "__restrict",
    "__restrict__", "__extension__", "__cdecl", "__stdcall", "far", "near",
];
const ATTRIBUTES: &[&str] = &["__attribute__", "__attribute", "__declspec", "_Alignas", "alignas", "__asm__", "asm"];
const BASIC: &[&str] = &["void", "char", "short", "int", "long", "float", "double", "signed", "unsigned", "__int64"];
#[rustfmt::skip]
const STATEMENTS: &[&str] = &[
    "return", "goto", "else", "do", "if", "while", "for", "switch", "case", "break", "continue", "sizeof", "delete", "new",
    "throw", "using", "namespace", "friend", "try", "catch",
];

pub struct Parser<'t, 's> {
    tokens: &'t [Token],
    at: usize,
    scopes: &'s mut Scopes,
    position: Position,
}

pub fn parse<'t>(tokens: &'t [Token], scopes: &mut Scopes, position: Position) -> Option<Declaration<'t>> {
    let mut parser: Parser<'t, '_> = Parser { tokens, at: 0, scopes, position };
    let mut declaration: Declaration<'t> = parser.specifiers()?;
    let mut comma: Option<&'t Token> = None;
    while let Some(declarator) = parser.declarator(&declaration, comma) {
        declaration.declarators.push(declarator);
        comma = parser.peek(0);
        if !parser.eat(",") {
            break;
        }
    }
    declaration.rest = tokens.get(parser.at..).unwrap_or_default();
    Some(declaration)
}

impl<'t> Parser<'t, '_> {
    fn peek(&self, ahead: usize) -> Option<&'t Token> {
        self.tokens.get(self.at + ahead)
    }

    fn is(&self, ahead: usize, text: &str) -> bool {
        self.peek(ahead).is_some_and(|token: &Token| token.is(text))
    }

    fn eat(&mut self, text: &str) -> bool {
        let found: bool = self.is(0, text);
        self.at += usize::from(found);
        found
    }

    /// Takes the brackets that open here, and all between them.
    fn group(&mut self) -> Option<&'t [Token]> {
        let start: usize = self.at;
        self.at = lexer::closing(self.tokens, start)? + 1;
        Some(&self.tokens[start..self.at])
    }

    fn skip_qualifiers(&mut self) -> Option<()> {
        while let Some(token) = self.peek(0) {
            if ATTRIBUTES.contains(&&*token.text) && self.is(1, "(") {
                self.at += 1;
                self.group()?;
            } else if QUALIFIERS.contains(&&*token.text)
                && self.peek(1).is_some_and(|next| !matches!(&*next.text, "," | "=" | "["))
            {
                self.at += 1;
            } else {
                break;
            }
        }
        Some(())
    }

    /// `static const unsigned long`, `struct row`, `money_t`
    fn specifiers(&mut self) -> Option<Declaration<'t>> {
        let (mut basic, mut named): (Vec<&str>, Option<TypeId>) = (Vec::new(), None);
        let (mut unknown, mut varchar): (Option<Name>, Option<(&'t Token, &'t [Token])>) = (None, None);
        while let Some(token) = self.skip_qualifiers().and_then(|()| self.peek(0)) {
            let has_type: bool = named.is_some() || !basic.is_empty();
            match (token.lexeme, token.text.as_str()) {
                (Lexeme::Body(id), _) => named = Some(id),
                (Lexeme::String, _) if self.at > 0 => {}
                (_, "typedef" | "extern") => {}
                (_, word) if BASIC.contains(&word) => basic.push(word),
                (_, "struct" | "union" | "class") if !has_type => named = Some(self.record(token.is("union"))?),
                (_, "enum") => named = Some(self.enumeration()?),
                (Lexeme::Word, word) if !has_type && !STATEMENTS.contains(&word) => {
                    let Some(length) = self.type_name_length() else { break };
                    let name: &Token = self.peek(length - 1).filter(|last| last.is_word()).unwrap_or(token);
                    named = self.named_type(&name.text);
                    if named.is_none()
                        && unknown.is_some()
                        && !self.peek(length).is_some_and(|next| next.is_word() || next.is("*"))
                    {
                        break;
                    }
                    varchar = matches!(word, "VARCHAR" | "varchar").then(|| (token, &self.tokens[..self.at]));
                    unknown = Some(name.text.clone());
                    self.at += length - 1;
                }
                _ => break,
            }
            self.at += 1;
        }
        let implicit_int: bool = self.at > 0 || self.position != Position::Block;
        let base: TypeId = match (named, unknown) {
            (Some(id), _) => id,
            (None, Some(name)) if basic.is_empty() => self.scopes.types.add(CType::Unknown(name)),
            _ if implicit_int => self.scopes.types.add(basic_type(&basic)),
            _ => return None,
        };
        let has = |word: &str| self.tokens[..self.at].iter().any(|token: &Token| token.is(word));
        let base: TypeId = if has("register") && self.position != Position::Parameter {
            self.scopes.types.add(CType::Unusable("a register variable, which has no address"))
        } else {
            base
        };
        let (is_typedef, is_extern, is_const) = (has("typedef"), has("extern"), has("const") || has("constexpr"));
        Some(Declaration { base, is_typedef, is_extern, is_const, varchar, declarators: Vec::new(), rest: &[] })
    }

    /// The tokens that a name such as `std::vector<int>` takes, if a declarator follows it.
    fn type_name_length(&self) -> Option<usize> {
        let mut length: usize = 1;
        while self.is(length, "::") && self.peek(length + 1).is_some_and(Token::is_word) {
            length += 2;
        }
        let symbol: Option<&Symbol> = self.scopes.find(&self.peek(0)?.text);
        if self.is(length, "<") && !matches!(symbol, Some(Symbol::Variable(_))) {
            let mut depth: isize = 0;
            length += 1 + self.tokens[self.at + length..].iter().position(|token: &Token| {
                depth += isize::from(token.is("<")) - token.text.matches('>').count() as isize;
                depth <= 0
            })?;
        }
        let next: &Token = self.peek(length)?;
        let is_typedef: bool = matches!(symbol, Some(Symbol::Typedef(_)));
        let is_pointer: bool = matches!(&*next.text, "*" | "&") && (is_typedef || symbol.is_none());
        let is_grouped: bool = next.is("(") && self.is(length + 1, "*") && (is_typedef || self.at > 0);
        (next.is_word() || matches!(next.lexeme, Lexeme::Body(_)) || is_pointer || is_grouped).then_some(length)
    }

    fn named_type(&mut self, name: &str) -> Option<TypeId> {
        match self.scopes.find(name) {
            Some(Symbol::Typedef(id)) => Some(*id),
            _ if matches!(name, "sql_context" | "SQL_CONTEXT") => {
                let void: TypeId = self.scopes.types.add(CType::Void);
                Some(self.scopes.types.add(CType::Pointer(void)))
            }
            _ => types::predefined(name)
                .map(|ty: CType| self.scopes.types.add(ty))
                .or_else(|| self.scopes.find_tag(name)),
        }
    }

    /// `struct row`, which ends on the tag.
    fn record(&mut self, is_union: bool) -> Option<TypeId> {
        self.at += 1;
        self.skip_qualifiers()?;
        let tag: &Token = self.peek(0).filter(|tag: &&Token| tag.is_word())?;
        Some(self.scopes.tag(Some(&tag.text), is_union, false))
    }

    /// `enum colour { RED, GREEN = 4 }`, which ends on its last token.
    fn enumeration(&mut self) -> Option<TypeId> {
        match self.tokens[self.at..].iter().position(|token: &Token| token.is("{") || token.is("=")) {
            Some(ahead) if self.is(ahead, "{") => {
                self.at += ahead;
                let body: &[Token] = self.group()?;
                let mut next: Option<i64> = Some(0);
                for (name, rest) in lexer::split_at_commas(&body[1..body.len() - 1]).filter_map(<[Token]>::split_first)
                {
                    let value: Option<i64> = rest.get(1..).map_or(next, |expression: &[Token]| self.value(expression));
                    self.scopes.declare(name.text.clone(), Symbol::Constant(value));
                    next = value.and_then(|value: i64| value.checked_add(1));
                }
                self.at -= 1;
            }
            _ => self.at += usize::from(self.peek(1).is_some()),
        }
        Some(self.scopes.types.add(CType::Integer { is_signed: true, digits: 9 }))
    }

    fn value(&self, expression: &[Token]) -> Option<i64> {
        constant::evaluate(expression, &|name: &str| self.scopes.constant(name))
    }

    /// `*name`, `rows[10][20] = { ... }`, `flag : 1`
    fn declarator(&mut self, declaration: &Declaration<'t>, comma: Option<&'t Token>) -> Option<Declarator<'t>> {
        let mut derivations: Vec<Derivation<'t>> = Vec::new();
        let (name, owner): (&'t Token, Option<&'t Token>) = self.derive(&mut derivations, 0)?;
        self.skip_qualifiers()?;
        let parameters: Option<&'t [Token]> =
            if let Some(Derivation::Function(list)) = derivations.first() { list.get(1..list.len() - 1) } else { None };
        let is_bit_field: bool = parameters.is_none() && self.is(0, ":") && self.position != Position::Parameter;
        let mut initializer: &'t [Token] = &[];
        if is_bit_field || self.is(0, "=") || self.is(0, "{") {
            let all: &'t [Token] = lexer::split_at_commas(&self.tokens[self.at..]).next()?;
            self.at += all.len();
            initializer = &all[1..];
        }
        let mut ty: TypeId = declaration.base;
        let mut length: Option<&'t [Token]> = None;
        if let Some(&Derivation::Array(brackets)) = derivations.last().filter(|_| declaration.varchar.is_some())
            && self.position != Position::Parameter
        {
            derivations.pop();
            length = Some(brackets);
            ty = self.scopes.types.add(CType::Varchar(Some(self.dimension(brackets, true))));
        }
        for derivation in derivations.iter().rev() {
            let derived: CType = match derivation {
                Derivation::Pointer => CType::Pointer(ty),
                Derivation::Function(_) => CType::Function,
                Derivation::Array(brackets) => {
                    CType::Array(ty, self.dimension(brackets, brackets.len() > 2 || !initializer.is_empty()))
                }
            };
            ty = self.scopes.types.add(derived);
        }
        if is_bit_field {
            ty = self.scopes.types.add(CType::Unusable("a bit-field, which has no address"));
        }
        Some(Declarator { comma, name, owner, ty, parameters, length, initializer })
    }

    fn dimension(&self, brackets: &[Token], is_measurable: bool) -> Dimension {
        let inside: &[Token] = &brackets[1..brackets.len() - 1];
        let value: Option<u64> = self.value(inside).and_then(|value: i64| u64::try_from(value).ok());
        Dimension { text: macros::spell(inside).into(), value, is_measurable }
    }

    /// Collects derivations from the name outwards, and gives the name with its class.
    fn derive(
        &mut self,
        derivations: &mut Vec<Derivation<'t>>,
        depth: usize,
    ) -> Option<(&'t Token, Option<&'t Token>)> {
        let mut pointers: usize = 0;
        while self.skip_qualifiers().is_some() && (self.is(0, "*") || self.is(0, "&") || self.is(0, "&&")) {
            pointers += usize::from(self.is(0, "*"));
            self.at += 1;
        }
        let mut found: (&'t Token, Option<&'t Token>);
        if depth < limits::C_NESTING && self.eat("(") {
            found = self.derive(derivations, depth + 1)?;
            self.eat(")").then_some(())?;
        } else {
            self.eat("~");
            found = (self.peek(0).filter(|name| name.is_word() && !STATEMENTS.contains(&&*name.text))?, None);
            self.at += 1;
            while self.eat("::") {
                self.eat("~");
                found = (self.peek(0)?, Some(found.0));
                self.at += 1;
            }
        }
        while self.is(0, "[") || self.is(0, "(") {
            let is_array: bool = self.is(0, "[");
            let group: &'t [Token] = self.group()?;
            // In C++, `int count(0)` gives a value and declares no function.
            if is_array || !matches!(group[1].lexeme, Lexeme::Number | Lexeme::String | Lexeme::Character) {
                derivations.push(if is_array { Derivation::Array(group) } else { Derivation::Function(group) });
            }
        }
        derivations.extend((0..pointers).map(|_| Derivation::Pointer));
        Some(found)
    }
}

fn basic_type(words: &[&str]) -> CType {
    let has = |word: &str| words.contains(&word);
    match () {
        () if has("void") => CType::Void,
        () if has("char") => CType::Char,
        () if has("float") => CType::Float { digits: 6 },
        () if has("double") && has("long") => CType::Unusable("a long double"),
        () if has("double") => CType::Float { digits: 15 },
        () if has("short") => CType::Integer { is_signed: !has("unsigned"), digits: 4 },
        () if has("long") || has("__int64") => CType::Integer { is_signed: !has("unsigned"), digits: 18 },
        () => CType::Integer { is_signed: !has("unsigned"), digits: 9 },
    }
}
