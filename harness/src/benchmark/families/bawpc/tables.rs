//! The state tables of Business Agreement with Participant Completion, from WS-BusinessActivity.
//!
//! The rules are those that Marques, Ravn, Srba and Vighio verified. `GetStatus` and `Status` change
//! no state and are left out.

use Cell::{Drop as D, Invalid as X, Move, Reply};
use Message as M;
use State as S;

/// Both roles have the same states, and start in `Active`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum State {
    Active,
    Canceling,
    Completed,
    Closing,
    Compensating,
    FailingActive,
    FailingCanceling,
    FailingCompensating,
    NotCompleting,
    Exiting,
    Ended,
    /// Ended by sending this answer. Only the enhanced protocol remembers that.
    EndedWith(Message),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Message {
    Cancel,
    Close,
    Compensate,
    Failed,
    Exited,
    NotCompleted,
    Exit,
    Completed,
    Fail,
    CannotComplete,
    Canceled,
    Closed,
    Compensated,
}

/// What a role does with a message that it receives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cell {
    Move(State),
    /// Answers, and stays in its state.
    Reply(Message),
    Drop,
    Invalid,
}

/// A role in a state sends a message and goes to a state. If that is the same, it retransmits.
pub(super) type Sending = (State, Message, State);

/// What a role does once it has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Variant {
    /// It has forgotten its answer, and may send any of the three, asked or not.
    Original,
    /// It has forgotten its answer, and gives whichever is asked for.
    RepliesOnly,
    /// It repeats the answer that it gave, and no other.
    Enhanced,
}

/// The rules of the participant or the coordinator.
#[derive(Debug)]
pub(super) struct Role {
    pub(super) name: &'static str,
    /// The messages that it receives: the columns of `rows`.
    pub(super) inbox: Vec<Message>,
    pub(super) rows: Vec<(State, Vec<Cell>)>,
    pub(super) sends: Vec<Sending>,
}

const TO_PARTICIPANT: [Message; 6] =
    [M::Cancel, M::Close, M::Compensate, M::Failed, M::Exited, M::NotCompleted];

#[rustfmt::skip]
const PARTICIPANT_RECEIVES: [(State, [Cell; 6]); 11] = [
    (S::Active,              [Move(S::Canceling),       X,                X,                     X,   X,   X]),
    (S::Canceling,           [D,                        X,                X,                     X,   X,   X]),
    (S::Completed,           [Reply(M::Completed),      Move(S::Closing), Move(S::Compensating), X,   X,   X]),
    (S::Closing,             [D,                        D,                X,                     X,   X,   X]),
    (S::Compensating,        [D,                        X,                D,                     X,   X,   X]),
    (S::FailingActive,       [Reply(M::Fail),           X,                X,                     END, X,   X]),
    (S::FailingCanceling,    [Reply(M::Fail),           X,                X,                     END, X,   X]),
    (S::FailingCompensating, [D,                        X,                Reply(M::Fail),        END, X,   X]),
    (S::NotCompleting,       [Reply(M::CannotComplete), X,                X,                     X,   X,   END]),
    (S::Exiting,             [Reply(M::Exit),           X,                X,                     X,   END, X]),
    (S::Ended,               [Reply(M::Canceled),       Reply(M::Closed), Reply(M::Compensated), D,   D,   D]),
];

const PARTICIPANT_SENDS: [Sending; 18] = [
    (S::Active, M::Exit, S::Exiting),
    (S::Active, M::Completed, S::Completed),
    (S::Active, M::Fail, S::FailingActive),
    (S::Active, M::CannotComplete, S::NotCompleting),
    (S::Canceling, M::Fail, S::FailingCanceling),
    (S::Canceling, M::Canceled, S::Ended),
    (S::Closing, M::Closed, S::Ended),
    (S::Compensating, M::Fail, S::FailingCompensating),
    (S::Compensating, M::Compensated, S::Ended),
    resend(S::Completed, M::Completed),
    resend(S::FailingActive, M::Fail),
    resend(S::FailingCanceling, M::Fail),
    resend(S::FailingCompensating, M::Fail),
    resend(S::NotCompleting, M::CannotComplete),
    resend(S::Exiting, M::Exit),
    resend(S::Ended, M::Canceled),
    resend(S::Ended, M::Closed),
    resend(S::Ended, M::Compensated),
];

const TO_COORDINATOR: [Message; 7] =
    [M::Exit, M::Completed, M::Fail, M::CannotComplete, M::Canceled, M::Closed, M::Compensated];

#[rustfmt::skip]
const COORDINATOR_RECEIVES: [(State, [Cell; 7]); 11] = [
    (S::Active,              [Move(S::Exiting), Move(S::Completed),   Move(S::FailingActive),       Move(S::NotCompleting), X,   X,   X]),
    (S::Canceling,           [Move(S::Exiting), Move(S::Completed),   Move(S::FailingCanceling),    Move(S::NotCompleting), END, X,   X]),
    (S::Completed,           [X,                D,                    X,                            X,                      X,   X,   X]),
    (S::Closing,             [X,                Reply(M::Close),      X,                            X,                      X,   END, X]),
    (S::Compensating,        [X,                Reply(M::Compensate), Move(S::FailingCompensating), X,                      X,   X,   END]),
    (S::FailingActive,       [X,                X,                    D,                            X,                      X,   X,   X]),
    (S::FailingCanceling,    [X,                X,                    D,                            X,                      X,   X,   X]),
    (S::FailingCompensating, [X,                D,                    D,                            X,                      X,   X,   X]),
    (S::NotCompleting,       [X,                X,                    X,                            D,                      X,   X,   X]),
    (S::Exiting,             [D,                X,                    X,                            X,                      X,   X,   X]),
    (S::Ended,               [Reply(M::Exited), D,                    Reply(M::Failed),             Reply(M::NotCompleted), D,   D,   D]),
];

const COORDINATOR_SENDS: [Sending; 14] = [
    (S::Active, M::Cancel, S::Canceling),
    (S::Completed, M::Close, S::Closing),
    (S::Completed, M::Compensate, S::Compensating),
    (S::FailingActive, M::Failed, S::Ended),
    (S::FailingCanceling, M::Failed, S::Ended),
    (S::FailingCompensating, M::Failed, S::Ended),
    (S::NotCompleting, M::NotCompleted, S::Ended),
    (S::Exiting, M::Exited, S::Ended),
    resend(S::Canceling, M::Cancel),
    resend(S::Closing, M::Close),
    resend(S::Compensating, M::Compensate),
    resend(S::Ended, M::Failed),
    resend(S::Ended, M::Exited),
    resend(S::Ended, M::NotCompleted),
];

const END: Cell = Move(S::Ended);

const fn resend(state: State, message: Message) -> Sending {
    (state, message, state)
}

/// The participant and the coordinator.
pub(super) fn roles(variant: Variant) -> [Role; 2] {
    let mut roles = [
        Role::new("Participant", TO_PARTICIPANT, &PARTICIPANT_RECEIVES, &PARTICIPANT_SENDS),
        Role::new("Coordinator", TO_COORDINATOR, &COORDINATOR_RECEIVES, &COORDINATOR_SENDS),
    ];
    for role in &mut roles {
        if variant != Variant::Original {
            role.sends.retain(|&(from, ..)| from != S::Ended);
        }
        if variant == Variant::Enhanced {
            role.remember_answers();
        }
    }
    roles
}

impl Role {
    fn new<const N: usize>(
        name: &'static str,
        inbox: [Message; N],
        rows: &[(State, [Cell; N])],
        sends: &[Sending],
    ) -> Self {
        let rows = rows.iter().map(|(state, cells)| (*state, cells.to_vec())).collect();
        Self { name, inbox: inbox.to_vec(), rows, sends: sends.to_vec() }
    }

    /// Every cell, with its row and column.
    pub(super) fn cells(&self) -> impl Iterator<Item = (State, Message, Cell)> {
        self.rows.iter().flat_map(|(state, cells)| {
            self.inbox.iter().zip(cells).map(|(&message, &cell)| (*state, message, cell))
        })
    }

    /// Moves each reply of `Ended` to an end state of its own, which sending that answer leads to.
    fn remember_answers(&mut self) {
        for (_, answer, to) in self.sends.iter_mut().filter(|(.., to)| *to == S::Ended) {
            *to = S::EndedWith(*answer);
        }
        let mut remembering = Vec::new();
        for (_, cells) in self.rows.iter_mut().filter(|(state, _)| *state == S::Ended) {
            for (column, cell) in cells.iter_mut().enumerate() {
                if let Reply(answer) = std::mem::replace(cell, D) {
                    let mut row = vec![D; self.inbox.len()];
                    row[column] = Reply(answer);
                    remembering.push((S::EndedWith(answer), row));
                    self.sends.push(resend(S::EndedWith(answer), answer));
                }
            }
        }
        self.rows.extend(remembering);
    }
}

impl std::fmt::Display for State {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::EndedWith(answer) => write!(f, "Ended{answer:?}"),
            state => write!(f, "{state:?}"),
        }
    }
}
