//! Gives every type a finite and modest size.

use super::XSI;
use super::model::{Body, Id, Kind, Member, Module, Type};

/// An optional part or a variant beyond this many bytes goes in a `Box`. Without that, the size of a
/// type would grow exponentially with the depth of the format.
const LARGE: usize = 400;

/// Like `LARGE`, for a part that is always there.
const HUGE: usize = 2000;

/// Makes a child optional where it would require itself without end, which `bind!` refuses.
pub(super) fn end_recursion(module: &mut Module, order: &[Id]) {
    let mut is_finite = vec![false; module.declarations.len()];
    let ends = |member: &Member, is_finite: &[bool]| match member.kind {
        Kind::Optional => true,
        Kind::Multiple(occurs) if occurs.min == 0 => true,
        _ => member.target().is_none_or(|target| is_finite[target.0]),
    };
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for &id in order.iter().rev() {
            let mut members = module[id].members.iter();
            let finite = match module[id].body {
                Body::Choice(_) => members.any(|it| ends(it, &is_finite)),
                _ => members.all(|it| ends(it, &is_finite)),
            };
            has_changed |= finite != std::mem::replace(&mut is_finite[id.0], finite);
        }
    }
    for &id in order {
        for member in module[id].members.iter_mut().filter(|it| !ends(it, &is_finite)) {
            match &mut member.kind {
                Kind::Multiple(occurs) => occurs.min = 0,
                Kind::Required => {
                    member.kind = Kind::Optional;
                    member.ty = member.ty.take().map(|ty| ty.within("Option"));
                }
                _ => {}
            }
        }
    }
}

#[derive(Clone, Copy)]
enum Size {
    Unknown,
    /// It is being measured, so to meet it again is to find a cycle.
    Open,
    Bytes(usize),
}

pub(super) fn add_boxes(module: &mut Module, order: &[Id]) {
    let mut sizes = vec![Size::Unknown; module.declarations.len()];
    for &id in order {
        measure(module, id, &mut sizes);
    }
}

/// About how large the declaration is once it has its boxes. `None` within a cycle.
fn measure(module: &mut Module, id: Id, sizes: &mut [Size]) -> Option<usize> {
    match sizes[id.0] {
        Size::Bytes(bytes) => return Some(bytes),
        Size::Open => return None,
        Size::Unknown => sizes[id.0] = Size::Open,
    }
    let is_sum = matches!(module[id].body, Body::Choice(_) | Body::Enum { .. });
    let mut members = std::mem::take(&mut module[id].members);
    let mut total = 0;
    for member in &mut members {
        // So that a type is held in the same way whether or not it is also a root.
        let is_location =
            member.names.iter().any(|it| it.namespace == XSI && it.local.ends_with("Location"));
        let Some(ty) = member.ty.as_mut().filter(|_| !is_location) else { continue };
        let limit = if member.kind == Kind::Required { HUGE } else { LARGE };
        let bytes = size_of(module, ty, sizes).filter(|&bytes| bytes <= limit);
        if bytes.is_none() {
            *ty = match ty.clone() {
                Type::Generic("Option", inner) => inner.within("Box").within("Option"),
                ty => ty.within("Box"),
            };
        }
        let bytes = bytes.unwrap_or(8);
        total = if is_sum { bytes.max(total) } else { total + bytes };
    }
    module[id].members = members;
    sizes[id.0] = Size::Bytes(total);
    Some(total)
}

fn size_of(module: &mut Module, ty: &Type, sizes: &mut [Size]) -> Option<usize> {
    match ty {
        Type::Declared(id) => measure(module, *id, sizes),
        Type::Generic("Box", _) => Some(8),
        Type::Builtin("Element") => Some(120),
        Type::Builtin(name) if name.starts_with(['b', 'f', 'i', 'u']) => Some(8),
        Type::Generic("Vec", _) | Type::Builtin(_) | Type::Custom { .. } => Some(24),
        Type::Generic(_, inner) => size_of(module, inner, sizes),
    }
}
