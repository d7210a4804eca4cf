//! Matches the rules that have `\k<name>`. It can stop where the input runs out, and go on from there.
//!
//! It needs no guard. The compiler refuses an echo whose attempts could read the same text again and again.

use super::plain::NeedsInput;
use crate::automaton::case::Case;
use crate::automaton::echoes::{EchoId, Half};
use crate::automaton::ids::{ClassId, Row};
use crate::automaton::input::Input;
use crate::automaton::input::utf8;
use crate::automaton::tables::{Accept, Point, Symbol, Tables};
use crate::runtime::cursor::Cursor;

/// What is read, and how much of it has been.
pub(crate) struct Reading<'r> {
    pub tables: &'r Tables,
    pub input: Input<'r>,
    /// Of the furthest character.
    pub reach: usize,
    pub steps: usize,
}

impl Reading<'_> {
    #[inline]
    fn read(&mut self, pos: usize) -> Result<Symbol, NeedsInput> {
        (self.reach, self.steps) = (self.reach.max(pos), self.steps + 1);
        self.tables.read(self.input, pos).ok_or(NeedsInput)
    }

    fn step(&mut self, from: Point) -> Result<Point, NeedsInput> {
        let Symbol { class, len } = self.read(from.pos)?;
        Ok(Point { pos: from.pos + len, state: self.tables.next(from.state, class) })
    }

    /// Where `text` ends, if it stands at `pos`.
    fn pass(
        &mut self,
        text: &[u8],
        case: &Case,
        mut pos: usize,
    ) -> Result<Option<usize>, NeedsInput> {
        let mut rest = text;
        while let Some(Symbol { len: len @ 1.., .. }) = self.tables.read(Input::whole(rest), 0) {
            let end = pos + self.read(pos)?.len;
            let [wanted, found] = [&rest[..len], &self.input.bytes[pos..end]].map(Input::whole);
            let is_other_case = || case.letters(wanted, 0).eq(case.letters(found, 0));
            if wanted.bytes != found.bytes && !(case.is_ignored && is_other_case()) {
                return Ok(None);
            }
            (rest, pos) = (&rest[len..], end);
        }
        Ok(Some(pos))
    }
}

/// A walk through one half of an echo.
#[derive(Clone, Copy)]
struct Walk {
    at: Point,
    /// It tells whether the half ends there.
    probe: Point,
}

impl Walk {
    fn new(tables: &Tables, at: Point) -> Self {
        let state = match tables.accept(at.state) {
            Accept::Never => Row::DEAD,
            Accept::Always(_) => tables.holds(),
            Accept::Choice(only) => tables.choice(only).map_or(Row::DEAD, |choice| choice.probe),
        };
        Self { at, probe: Point { state, ..at } }
    }

    fn can_end(&mut self, reading: &mut Reading<'_>) -> Result<bool, NeedsInput> {
        while self.probe.state > reading.tables.holds() {
            self.probe = reading.step(self.probe)?;
        }
        Ok(self.probe.state != Row::DEAD)
    }

    /// One character further, unless it stops here.
    fn next(self, reading: &mut Reading<'_>) -> Result<Option<Self>, NeedsInput> {
        let tables = reading.tables;
        let stops = |class: ClassId| tables.next(self.at.state, class) == Row::DEAD;
        match reading.step(self.at) {
            Ok(at) => Ok((at.state != Row::DEAD).then(|| Self::new(tables, at))),
            Err(NeedsInput) if tables.classes().all(stops) => Ok(None),
            Err(NeedsInput) => Err(NeedsInput),
        }
    }

    fn drop_front(&mut self, count: usize) {
        self.at.pos -= count;
        self.probe.pos -= count;
    }
}

/// The attempt to match one echo at one place.
#[derive(Clone, Copy)]
pub(crate) struct EchoAttempt {
    echo: EchoId,
    start: usize,
    head: Walk,
    /// From the last place where the head ended and the text followed.
    tail: Option<Walk>,
    /// Of the best match so far.
    len: Option<usize>,
}

impl EchoAttempt {
    pub fn new(reading: &Reading<'_>, cursor: &Cursor, echo: EchoId, start: usize) -> Self {
        let head = begin(reading, cursor, echo, Half::Head, start);
        Self { echo, start, head, tail: None, len: None }
    }

    /// The length of the echo's match, if it has one with what `cursor` remembers.
    pub fn finish(
        &mut self,
        reading: &mut Reading<'_>,
        cursor: &Cursor,
    ) -> Result<Option<usize>, NeedsInput> {
        let echo = &reading.tables.extras.echoes.all[self.echo.index()];
        let Some(text) = cursor.text_named(echo.name) else { return Ok(None) };
        loop {
            if self.tail.is_none() && self.head.can_end(reading)? {
                let end = reading.pass(text, &echo.case, self.head.at.pos)?;
                self.tail = end.map(|end| begin(reading, cursor, self.echo, Half::Tail, end));
                // So that this is not tried again, if the head has to wait.
                self.head.probe.state = Row::DEAD;
            }
            self.read_tail(reading)?;
            let Some(head) = self.head.next(reading)? else { return Ok(self.len) };
            self.head = head;
        }
    }

    fn read_tail(&mut self, reading: &mut Reading<'_>) -> Result<(), NeedsInput> {
        let tables = reading.tables;
        let echo = &tables.extras.echoes.all[self.echo.index()];
        let gives_back = tables.extras.gives_back(tables.action(echo.action).then);
        while let Some(tail) = &mut self.tail {
            let ends = tail.can_end(reading)?;
            let text = &reading.input.bytes[self.start..tail.at.pos];
            if ends && has_more_characters(text, gives_back, tables.utf8) {
                let best = if echo.is_shortest { usize::min } else { usize::max };
                self.len = Some(self.len.map_or(text.len(), |len| best(len, text.len())));
                if echo.is_shortest {
                    self.tail = None;
                    break;
                }
            }
            self.tail = tail.next(reading)?;
        }
        Ok(())
    }

    pub fn drop_front(&mut self, count: usize) {
        self.start -= count;
        self.head.drop_front(count);
        self.tail.iter_mut().for_each(|tail| tail.drop_front(count));
    }
}

fn begin(reading: &Reading<'_>, cursor: &Cursor, echo: EchoId, half: Half, pos: usize) -> Walk {
    let is_at_origin = cursor.is_at_origin() && pos == cursor.pos();
    let before = if is_at_origin { &[] } else { &reading.input.bytes[..pos] };
    Walk::new(reading.tables, Point { pos, state: reading.tables.half_start(echo, half, before) })
}

/// Whether some of `text` is left without its last `count` characters.
fn has_more_characters(text: &[u8], count: usize, utf8: bool) -> bool {
    let without_last = |len: usize, _| {
        len.checked_sub(1).map(|last| if utf8 { utf8::char_start(text, last) } else { last })
    };
    (0..count).try_fold(text.len(), without_last).is_some_and(|len| len > 0)
}

/// The longest match of the echoes that have been tried, and of equal ones the first.
#[derive(Clone, Copy)]
pub(crate) struct BestEcho {
    /// Its place among the mode's.
    pub rank: usize,
    pub len: usize,
}

/// How far the search for a match has come in a mode with echoes. Past the cursor, it is for one that ends
/// the `Other` text there.
#[derive(Clone, Copy)]
pub(crate) struct Contest {
    pub pos: usize,
    pub stage: Stage,
    pub best: Option<BestEcho>,
}

#[derive(Clone, Copy)]
pub(crate) enum Stage {
    /// The echo of this rank is tried next, or is being tried.
    Echo(usize, Option<EchoAttempt>),
    OtherRules,
    /// Nothing matches here, and the next place is sought where something may.
    PassingText,
}

impl Contest {
    pub fn at(pos: usize) -> Self {
        Self { pos, stage: Stage::Echo(0, None), best: None }
    }

    pub fn drop_front(&mut self, count: usize) {
        self.pos -= count;
        if let Stage::Echo(_, Some(attempt)) = &mut self.stage {
            attempt.drop_front(count);
        }
    }
}
