//! Types of one block that contain themselves in a way that no document or no memory can fit.

use syn::Type;

use crate::errors::Errors;
use crate::model::{Body, Choice, Declaration, Kind};
use crate::types;

/// A parameter or variant whose type is declared in the block.
#[derive(Clone, Copy)]
struct Edge {
    member: usize,
    target: usize,
    is_required: bool,
    /// Whether the description of the owner contains that of the target, with no element between.
    is_inlined: bool,
    /// Whether the target lies within the owner in memory.
    is_by_value: bool,
}

/// The edges that must form no cycle, and what to say if they do.
type Rule<'a> = (&'a dyn Fn(&Edge) -> bool, &'static str);

pub fn check(declarations: &mut [Declaration], errors: &mut Errors) {
    let mut edges: Vec<Vec<Edge>> =
        declarations.iter().map(|it| edges_of(it, declarations)).collect();
    loop {
        let finite = finite(declarations, &edges);
        let rules: [Rule<'_>; 3] = [
            (
                &|edge| edge.is_required && !finite[edge.target],
                "must contain itself, so no document could end: make one step `optional` or `multiple`",
            ),
            (
                &|edge| edge.is_inlined,
                "contains itself with no record between: declare a record for one step",
            ),
            (
                &|edge| edge.is_by_value,
                "contains itself, so it has no size: put one step in a `Box`",
            ),
        ];
        let broken = |(follows, advice)| Some((find_cycle(&edges, follows)?, advice));
        let Some((cycle, advice)) = rules.into_iter().find_map(broken) else { return };
        let path: Vec<String> =
            cycle.iter().map(|(owner, _)| declarations[*owner].ident.to_string()).collect();
        let message = format!("`{}` {advice} ({} -> {})", path[0], path.join(" -> "), path[0]);
        let (owner, member) = cycle[cycle.len() - 1];
        edges[owner].retain(|edge| edge.member != member);
        let error = syn::Error::new_spanned(declarations[owner].members()[member].1, message);
        for (owner, _) in cycle {
            declarations[owner].has_invalid_types = true;
            declarations[owner].note(Some(error.clone()));
        }
        errors.push(error);
    }
}

fn edges_of(declaration: &Declaration, all: &[Declaration]) -> Vec<Edge> {
    let edge = |member: usize, ty: &Type, is_required: bool, is_inlined: bool| {
        let name = types::plain_name(types::peeled(ty, &["Box", "Rc", "Arc", "Spanned"]))?;
        if declaration.generics.type_params().any(|parameter| parameter.ident == *name) {
            return None;
        }
        let target = all.iter().position(|other| {
            other.path.is_ident(name) || (name == "Self" && std::ptr::eq(other, declaration))
        })?;
        let whole = declaration.members()[member].1?;
        // The compiler itself says that a derived type has no size.
        let is_by_value = !declaration.is_derived()
            && types::plain_name(types::peeled(whole, &["Option", "Spanned"])) == Some(name);
        Some(Edge { member, target, is_required, is_inlined, is_by_value })
    };
    let parameters = declaration.parameters().iter().enumerate();
    let children = parameters.filter(|(_, it)| it.kind.is_child() && it.is_plain());
    let is_group = matches!(&declaration.body, Body::Record(record) if record.is_group());
    let children = children.filter_map(|(member, it)| {
        let inner = types::peeled(&it.ty, &["Option"]);
        let may_be_absent = it.default.is_some() || !std::ptr::eq(inner, types::bare(&it.ty));
        let (ty, is_required) = match it.kind {
            Kind::Multiple => (it.entry.as_ref().or(types::items(inner))?, it.min > 0),
            kind => (inner, kind == Kind::Required),
        };
        edge(member, ty, is_required && !may_be_absent, is_group)
    });
    let Body::Choice(Choice { by, variants }) = &declaration.body else {
        return children.collect();
    };
    let variants = variants.iter().enumerate().filter(|(_, it)| it.converter.is_none());
    let variants = variants.filter_map(|(member, it)| {
        edge(member, it.ty.as_ref()?, true, by.is_none() && !it.naming.is_explicit)
    });
    variants.collect()
}

/// For each declaration: whether some finite document fits it.
fn finite(declarations: &[Declaration], edges: &[Vec<Edge>]) -> Vec<bool> {
    let mut finite = vec![false; declarations.len()];
    let is_finite = |index: usize, finite: &[bool]| {
        let endless =
            edges[index].iter().filter(|edge| edge.is_required && !finite[edge.target]).count();
        endless == 0 || endless < declarations[index].variants().len()
    };
    while let Some(index) = (0..finite.len()).find(|&it| !finite[it] && is_finite(it, &finite)) {
        finite[index] = true;
    }
    finite
}

/// A cycle of edges that pass `follows`, as owners and their members.
fn find_cycle(edges: &[Vec<Edge>], follows: impl Fn(&Edge) -> bool) -> Option<Vec<(usize, usize)>> {
    let mut is_done = vec![false; edges.len()];
    for start in 0..edges.len() {
        let mut path = Vec::<(usize, usize)>::new();
        let mut at = start;
        loop {
            if let Some(first) = path.iter().position(|(owner, _)| *owner == at) {
                return Some(path.split_off(first));
            }
            if let Some(edge) = edges[at].iter().find(|edge| follows(edge) && !is_done[edge.target])
            {
                path.push((at, edge.member));
                at = edge.target;
                continue;
            }
            is_done[at] = true;
            let Some((owner, _)) = path.pop() else { break };
            at = owner;
        }
    }
    None
}
