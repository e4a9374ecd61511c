//! Plays the turns that the board hands out, on one thread or on several.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::board::{Board, State};
use super::shares::{self, MILLISECOND};
use crate::plan::Analysis;
use crate::search::{Load, Turn};
use crate::{Reason, Reduction};

const REPORT_EVERY: Duration = Duration::from_millis(5);

struct Table<'a> {
    analysis: &'a Analysis<'a>,
    board: Mutex<Board<'a>>,
    turn_ended: Condvar,
    next_report: Mutex<Instant>,
}

/// Returns the board once the task is settled, or no method can go on.
pub(super) fn play<'a>(analysis: &'a Analysis<'a>, board: Board<'a>) -> Board<'a> {
    let threads = analysis.options.threads.get().min(board.seats.len());
    let table = Table {
        analysis,
        board: Mutex::new(board),
        turn_ended: Condvar::new(),
        next_report: Mutex::new(Instant::now()),
    };
    let solo = if analysis.options.uses(Reduction::LateThreads) { MILLISECOND } else { 0 };
    let is_over = table.play_until(if threads > 1 { solo } else { u64::MAX });
    if !is_over {
        std::thread::scope(|scope| {
            for _ in 1..threads {
                // If the system has no thread to spare, fewer do the same work.
                let _ = std::thread::Builder::new().spawn_scoped(scope, || table.play_until(u64::MAX));
            }
            table.play_until(u64::MAX);
        });
    }
    let mut board = table.board.into_inner().unwrap_or_else(PoisonError::into_inner);
    board.effects.note(Reduction::LateThreads, is_over && threads > 1);
    board
}

/// Wakes the threads that wait for a turn, and calls them off if this one panics.
struct Leaving<'t, 'a>(&'t Table<'a>);

impl Drop for Leaving<'_, '_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.board().stop = Some(Reason::Cancelled);
        }
        self.0.turn_ended.notify_all();
    }
}

impl<'a> Table<'a> {
    fn board(&self) -> MutexGuard<'_, Board<'a>> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Plays turns until the leader has done `work`. Returns true if none is left before that.
    fn play_until(&self, work: u64) -> bool {
        let _leaving = Leaving(self);
        let mut board = self.board();
        while !board.is_over() {
            if board.seats[0].spent >= work {
                return false;
            }
            board = match board.next() {
                Some(at) => self.play_turn(board, at),
                None if board.is_at_work() => {
                    self.turn_ended.wait(board).unwrap_or_else(PoisonError::into_inner)
                }
                None => break,
            };
        }
        true
    }

    fn play_turn<'t>(&'t self, mut board: MutexGuard<'t, Board<'a>>, at: usize) -> MutexGuard<'t, Board<'a>> {
        let (allowance, mut known, seat) =
            (shares::turn(board.seats[at].spent), board.known, &mut board.seats[at]);
        let State::Ready(mut contender) = std::mem::replace(&mut seat.state, State::Working) else {
            unreachable!("only a seat that is ready gets a turn")
        };
        // One marking can have countless successors. Each try at it may take as long as all before.
        let patience = if at == 0 { u64::MAX } else { 2 * allowance + seat.spent };
        seat.has_started = true;
        drop(board);

        let mut turn = Turn { allowance, patience, spent: 0, poll: &|load| self.poll(at, load) };
        let finish = contender.advance(&mut known, &mut turn);

        let mut board = self.board();
        board.book(at, turn.spent);
        board.put_back(at, contender, finish);
        board.known.learn(known);
        if self.analysis.options.threads.get() > 1 {
            self.turn_ended.notify_all();
        }
        board
    }

    fn poll(&self, at: usize, load: Load) -> Result<(), Reason> {
        let (options, mut board) = (self.analysis.options, self.board());
        if board.is_over() {
            return Err(Reason::Cancelled);
        }
        board.seats[at].load = load;
        board.make_room(at, options.max_memory.unwrap_or(usize::MAX))?;
        self.analysis.deadline.check().or(Err(Reason::Timeout))?;
        let Some(watcher) = &options.watcher else { return Ok(()) };
        let progress = board.progress();
        drop(board);
        let (now, mut next_report) =
            (Instant::now(), self.next_report.lock().unwrap_or_else(PoisonError::into_inner));
        if now < *next_report {
            return Ok(());
        }
        *next_report = now + REPORT_EVERY;
        if (watcher.0)(progress).is_break() { Err(Reason::Cancelled) } else { Ok(()) }
    }
}
