//! Cuts a large value into pieces, so that a question about one node costs a small reading.
//!
//! A piece is the value with most parts of its large lists and maps left out. It keeps the part in
//! question, the fields that the type has missed, and the first item of each other list.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeSet, HashMap};
use std::ops::Range;

use super::reader::View;
use super::session::Session;
use super::tree::{Id, Kind};
use super::untyped::form::Form;
use super::value::{Part, Value};

/// A value of up to this weight is always shown whole.
const SMALL: usize = 32;
/// If a piece fails, it is tried with this many leading parts of each container.
const LEADS: [usize; 3] = [2, 4, 16];

/// Which part to take at each level, from the outside in.
type Route = [usize];

pub(crate) struct Outline {
    root: Branch,
    /// How many leading parts of each container a piece has.
    lead: Cell<usize>,
    has_tried_leads: Cell<bool>,
}

enum Branch {
    Whole(Value),
    Cut(Container),
}

struct Container {
    kind: Kind,
    /// Each with its key, in a map, and the nodes that it covers.
    parts: Vec<(Option<Value>, Branch, Range<Id>)>,
    by_name: HashMap<String, usize>,
    /// The entries that the type has missed.
    needed: RefCell<BTreeSet<usize>>,
}

impl Outline {
    pub(super) fn is_worth_making(weight: usize) -> bool {
        weight > SMALL
    }

    /// `form` gives the form that an untyped node has, since some are lists only in one form.
    pub(super) fn of(session: &Session<'_>, view: View<'_>, form: &dyn Fn(Id) -> Form) -> Self {
        let (lead, has_tried_leads) = Default::default();
        Self { root: Branch::of(session, view, form), lead, has_tried_leads }
    }

    /// Calls `visit` with the route to each small part and its nodes, for as long as it says so.
    pub(super) fn for_each_piece(&self, visit: &mut dyn FnMut(&Route, Range<Id>) -> bool) {
        let Branch::Cut(root) = &self.root else { return };
        // For each level, the container and the part that is next. A loop takes no stack.
        let (mut containers, mut route) = (vec![root], vec![0_usize]);
        while let Some((container, &index)) = containers.last().zip(route.last()) {
            match container.parts.get(index) {
                Some((_, Branch::Cut(inner), _)) => {
                    containers.push(inner);
                    route.push(0);
                    continue;
                }
                Some((_, Branch::Whole(_), nodes)) if !visit(&route, nodes.clone()) => return,
                Some(_) => {}
                None => _ = (containers.pop(), route.pop()),
            }
            route.last_mut().into_iter().for_each(|index| *index = index.saturating_add(1));
        }
    }

    /// The route to the part that holds the node `id`.
    pub(super) fn route_to(&self, id: Id) -> Vec<usize> {
        let (mut route, mut branch) = (Vec::new(), &self.root);
        while let Branch::Cut(Container { parts, .. }) = branch {
            let index = parts.partition_point(|(.., nodes)| nodes.end <= id);
            let Some((_, inner, _)) = parts.get(index).filter(|part| part.2.contains(&id)) else {
                break;
            };
            route.push(index);
            branch = inner;
        }
        route
    }

    /// Shows `read` the piece at `route`, and larger ones while that may help. `read` answers with
    /// whether the piece passed and which fields were missed.
    pub(super) fn grow_until_it_passes(
        &self,
        route: &Route,
        read: &mut dyn FnMut(&Value) -> (bool, Vec<String>),
    ) {
        let mut passes = || loop {
            let (passed, missed) = read(&self.root.piece(Some(route), self.lead.get()));
            if !missed.iter().any(|name| self.add_needed(&self.root, Some(route), name)) {
                break passed;
            }
        };
        // A list may have a least length, and a needed field may go by an alias.
        if !passes() && !self.has_tried_leads.replace(true) {
            let mut leads = LEADS.into_iter().inspect(|&lead| self.lead.set(lead));
            if !leads.any(|_| passes()) {
                self.lead.set(0);
            }
        }
    }

    /// Keeps the entry `name` of each map in the piece from now on. Tells whether that adds any.
    fn add_needed(&self, branch: &Branch, route: Option<&Route>, name: &str) -> bool {
        let Branch::Cut(container) = branch else { return false };
        let shown = container.shown(route, self.lead.get());
        let named = container.by_name.get(name).filter(|index| !shown.contains(index));
        let mut is_added = named.is_some_and(|&index| container.needed.borrow_mut().insert(index));
        for (index, (_, inner, _)) in
            shown.iter().filter_map(|&i| Some((i, container.parts.get(i)?)))
        {
            is_added |= self.add_needed(inner, rest_of(route, index), name);
        }
        is_added
    }
}

/// What is left of `route` inside the part `index`, if it goes through that part.
fn rest_of(route: Option<&Route>, index: usize) -> Option<&Route> {
    route?.split_first().filter(|(first, _)| **first == index).map(|(_, rest)| rest)
}

impl Branch {
    fn of(session: &Session<'_>, view: View<'_>, form: &dyn Fn(Id) -> Form) -> Self {
        let tree = session.tree;
        let kind = match view {
            View::Given(id) if session.in_place_of(id).is_some() => Kind::Null,
            View::Given(id) => match tree.kind(id) {
                Kind::Untyped if form(id) == Form::List => Kind::List,
                Kind::Many if form(id) == Form::Repeated => Kind::Null,
                kind => kind,
            },
            View::Made(value) => value.kind(tree),
        };
        if !kind.is_container() || session.weight(view) <= SMALL {
            return Self::Whole(view.into());
        }
        let (mut parts, mut by_name) = (Vec::new(), HashMap::new());
        for (key, value) in session.parts(view) {
            let (key, branch) = (key.map(Value::from), Self::of(session, value, form));
            if let Some(key) = &key {
                by_name.insert(key.as_str(tree).to_owned(), parts.len());
            }
            let nodes = match (value, key.as_ref().and_then(Value::id)) {
                (View::Given(id), Some(key)) if tree.key_of(id) == Some(key) => {
                    key..tree.span(id).end
                }
                (View::Given(id), _) => tree.span(id),
                (View::Made(_), _) => 0..0,
            };
            parts.push((key, branch, nodes));
        }
        Self::Cut(Container { kind, parts, by_name, needed: RefCell::default() })
    }

    fn piece(&self, route: Option<&Route>, lead: usize) -> Value {
        match self {
            Self::Whole(value) => value.clone(),
            Self::Cut(container) => {
                let parts = container.shown(route, lead).into_iter().filter_map(|index| {
                    let (key, inner, _) = container.parts.get(index)?;
                    Some(Part { key: key.clone(), value: inner.piece(rest_of(route, index), lead) })
                });
                Value::of(container.kind, parts)
            }
        }
    }
}

impl Container {
    /// The parts that are in a piece. A type may count on a list or a map not being empty.
    fn shown(&self, route: Option<&Route>, lead: usize) -> Vec<usize> {
        let wanted = route.and_then(|route| route.first()).copied();
        let needed = self.needed.borrow();
        let lead = lead.max(usize::from(wanted.is_none() && needed.is_empty()));
        let mut shown = Vec::from_iter((0..lead).chain(needed.iter().copied()).chain(wanted));
        shown.sort_unstable();
        shown.dedup();
        shown
    }
}
