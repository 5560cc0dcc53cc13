//! Compares the columns of a query with the host variables that take them.

use endexec_lang::check::{BindUse, Checked};
use endexec_lang::diagnostic::codes::{INCONSISTENT_TYPES, NOT_ENOUGH_VALUES, TOO_MANY_VALUES};
use endexec_lang::tree::{self, Expr, ExprKind, SqlBody};
use endexec_lang::types::{Field, Type};

use crate::exec::SqlKind;
use crate::finding::{Finding, codes};
use crate::program::{Capacity, Elements, Operand, Operation, Role, Statement, Variable};

/// Marks the columns of a query whose WHERE lets no NULL through.
pub fn rule_out_nulls(checked: &mut Checked) {
    let (tree::Statement::Sql(sql), Some(columns)) = (&checked.statement, &mut checked.columns) else { return };
    let SqlBody::Query(query) = &sql.body else { return };
    let Some(select) = query.as_select().filter(|select| select.groups.iter().all(|groups| groups.sets.len() == 1))
    else {
        return;
    };
    for (column, item) in columns.iter_mut().zip(&select.items) {
        column.not_null |= select.filter.iter().any(|condition: &Expr| match &condition.kind {
            ExprKind::Compare(_, _, pair) => pair.contains(item),
            ExprKind::InList(subject, ..) => **subject == *item,
            ExprKind::Not(inner) => matches!(&inner.kind, ExprKind::IsNull(subject) if **subject == *item),
            _ => false,
        });
    }
}

/// `columns` are those of the statement's query, or of its cursor's.
pub fn check(statement: &Statement, columns: Option<&[Field]>, binds: &[BindUse], findings: &mut Vec<Finding>) {
    for (usage, operand) in binds.iter().zip(statement.operands(Role::Bind)).filter(|_| !statement.is_dynamic()) {
        if let (Operand::Variable(variable), Some(column)) = (operand, &usage.source) {
            findings.extend(lints(variable, column, false));
        }
    }
    let Some(columns) = columns else { return };
    let targets: Vec<&Variable> = statement.variables(Role::Into).collect();
    if targets.iter().any(|target: &&Variable| target.elements == Elements::Unknown) {
        return;
    }
    let (Some(first), Some(last)) = (targets.first(), targets.last()) else { return };
    if targets.len() == columns.len() {
        let allows_null: bool = statement.behaviour.unsafe_null;
        return findings
            .extend(targets.iter().zip(columns).flat_map(|(target, column)| lints(target, column, allows_null)));
    }
    let place = first.place.file.at(first.place.span.to(last.place.span));
    let message: String = format!("the query has {} columns, and INTO has {} targets", columns.len(), targets.len());
    findings.push(match statement.operation {
        _ if targets.len() > columns.len() => Finding::error(&NOT_ENOUGH_VALUES, place, message),
        Operation::Sql(SqlKind::Select) => Finding::error(&TOO_MANY_VALUES, place, message),
        _ => Finding::warning(&codes::SPARE_COLUMNS, place, message),
    });
}

fn lints(target: &Variable, column: &Field, allows_null: bool) -> impl Iterator<Item = Finding> {
    let (name, Field { name: source, ty, not_null }) = (&target.name, column);
    let warning = |code, message: String| {
        let finding: Finding = Finding::warning(code, target.place.clone(), message);
        target
            .declared
            .iter()
            .fold(finding, |finding: Finding, declared| finding.label(declared.clone(), "declared here"))
    };
    let null: Option<Finding> = (!not_null && !target.takes_null && !allows_null && *ty != Type::Unknown).then(|| {
        warning(&codes::NULL_WITHOUT_INDICATOR, format!("`{source}` can be NULL, and `{name}` has no indicator"))
            .help("add an indicator, or use NVL; a NULL fails with ORA-01405")
    });
    let size: Option<Finding> = match (target.capacity, ty) {
        (Capacity::Bytes(room), Type::Char(Some(length)) | Type::Varchar(Some(length)))
            if room < u64::from(length.count()) =>
        {
            Some(warning(&codes::SHORT_BUFFER, format!("`{name}` holds {room} bytes of text, and `{source}` is {ty}")))
        }
        (Capacity::Whole(_) | Capacity::Floating(_), Type::Date | Type::Timestamp(_)) => {
            let message: String = format!("`{name}` is a number, and `{source}` is {ty}");
            Some(Finding::error(&INCONSISTENT_TYPES, target.place.clone(), message))
        }
        (Capacity::Whole(_), Type::Number(Some((_, 1..)))) => Some(warning(
            &codes::NARROW_NUMBER,
            format!("`{name}` is an integer, and drops the fraction of `{source}`, a {ty}"),
        )),
        // INTEGER is NUMBER(38), which says nothing of the values that it holds.
        (Capacity::Whole(digits) | Capacity::Floating(digits), Type::Number(Some((precision @ ..38, _))))
            if digits < *precision =>
        {
            Some(warning(&codes::NARROW_NUMBER, format!("`{name}` holds {digits} digits, and `{source}` is {ty}")))
        }
        _ => None,
    };
    null.into_iter().chain(size)
}
