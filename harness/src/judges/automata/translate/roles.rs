//! A guess at the places between which the same tokens circle, such as the states of one process.
//!
//! Any consumed token may stand for any produced one. But without symmetry reduction, each way to spread
//! the same marking over the automata is a state of its own, so an automaton should keep to one role.

use tapn_engine::net::{Net, PlaceId, Transition};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Role(usize);

/// Each place has a role. One role is also that of the pool: its tokens come and go.
pub(super) struct Roles {
    /// The role of each place, and last that of the pool.
    roles: Vec<Role>,
}

impl Roles {
    pub(super) fn of(net: &Net) -> Self {
        let mut roles = Self { roles: (0..=net.places().len()).map(Role).collect() };
        for arc in net.transitions().iter().flat_map(|transition| &transition.inputs) {
            roles.join(roles.role(arc.place), roles.role(arc.target.unwrap_or(arc.place)));
        }
        loop {
            let mut changed = false;
            for transition in net.transitions() {
                if let Some((one, other)) = roles.forced_by(transition) {
                    roles.join(one, other);
                    changed = true;
                }
            }
            if !changed {
                return roles;
            }
        }
    }

    pub(super) fn role(&self, place: PlaceId) -> Role {
        self.roles[place.index()]
    }

    pub(super) fn is_transient(&self, place: PlaceId) -> bool {
        self.role(place) == self.pool()
    }

    pub(super) fn pool(&self) -> Role {
        self.roles[self.roles.len() - 1]
    }

    fn join(&mut self, one: Role, other: Role) {
        if one != other {
            self.roles.iter_mut().filter(|role| **role == one).for_each(|role| *role = other);
        }
    }

    /// Two different roles, if `transition` leaves no choice but to pass a token between them.
    fn forced_by(&self, transition: &Transition) -> Option<(Role, Role)> {
        let lasting = |place| (!self.is_transient(place)).then(|| self.role(place));
        let consumed = transition.inputs.iter().filter(|arc| arc.target.is_none());
        let mut from = Vec::from_iter(consumed.filter_map(|arc| lasting(arc.place)));
        let mut to = Vec::from_iter(transition.outputs.iter().filter_map(|arc| lasting(arc.place)));
        from.retain(|role| to.iter().position(|other| other == role).map(|at| to.remove(at)).is_none());
        match (&from[..], &to[..]) {
            (&[one], &[other]) => Some((one, other)),
            (&[one, ..], []) | ([], &[one, ..]) => Some((one, self.pool())),
            _ => None,
        }
    }
}
