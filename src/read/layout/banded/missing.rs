//! Draws the rules that a table with horizontal rules only leaves to the eye.

use std::ops::RangeInclusive;

use super::super::rules::{Mesh, Rule};
use super::super::words::{Line, Span};
use super::{Band, has_figure};

/// The stretch that a column's cells cover.
#[derive(Clone, Copy)]
struct Column {
    left: f32,
    right: f32,
}

impl Column {
    fn meets(self, phrase: &Span) -> bool {
        phrase.left < self.right && phrase.right > self.left
    }

    fn centre(self) -> f32 {
        (self.left + self.right) / 2.0
    }
}

struct Table<'a> {
    columns: Vec<Column>,
    header: Vec<&'a Line>,
    /// Rules narrower than the table, as under a heading of several columns.
    short_rules: Vec<Rule>,
}

/// `outer` is one of the rules that run the table's full width.
pub(super) fn mesh(bands: &[Band], outer: Rule, other_rules: &[Rule]) -> Option<Mesh> {
    let (top, bottom) = (bands.first()?.top, bands.last()?.bottom);
    let lines: Vec<&Line> = bands.iter().flat_map(|band| &band.lines).collect();
    let first_figure = lines.iter().position(|line| has_figure(line)).unwrap_or(0);
    let is_header = |band: &&Band| band.lines.iter().filter(|line| has_figure(line)).count() < 2;
    let wordy = bands.iter().position(Band::has_figure).filter(|&count| count <= 3).unwrap_or(1).max(1);
    let header: usize = bands[..wordy].iter().take_while(is_header).map(|band| band.lines.len()).sum();
    let (header, body) = lines.split_at(if bands.len() > 1 && header > 0 { header } else { first_figure });
    let is_within = |rule: &&Rule| (top..bottom).contains(&rule.at) && rule.from < outer.to && rule.to > outer.from;
    let short_rules = other_rules.iter().filter(is_within).copied().collect();
    let mut table = Table { columns: Vec::new(), header: header.to_vec(), short_rules };
    table.find_columns(body);
    if table.columns.len() < 2 || lines.len() < 2 {
        return None;
    }

    let gutters = table.columns.windows(2).map(|pair| (pair[0].right + pair[1].left) / 2.0);
    let xs: Vec<f32> = [outer.from].into_iter().chain(gutters).chain([outer.to]).collect();
    let mut mesh = Mesh { inferred: true, ..Mesh::default() };
    mesh.across.push(Rule { at: top, ..outer });
    for band in bands {
        mesh.across.push(Rule { at: band.bottom, ..outer });
        table.rule_band(band, &xs, &mut mesh);
    }
    // A rule that stops short of a merged cell parts the other columns; an underline parts nothing.
    let parts_rows = |rule: &&Rule| table.covered(rule).is_some_and(|columns| columns.count() > 1);
    mesh.across.extend(table.short_rules.iter().filter(parts_rows).filter_map(|rule| {
        let columns = table.covered(rule)?;
        Some(Rule { at: rule.at, from: xs[*columns.start()], to: xs[columns.end() + 1] })
    }));
    Some(mesh)
}

/// The height halfway between two lines' letters.
pub(super) fn between(upper: &Line, lower: &Line) -> f32 {
    (upper.area().centre().1 + lower.area().centre().1) / 2.0
}

impl Table<'_> {
    /// The fullest rows fix the columns. A heading widens its own, or adds one that is empty below.
    fn find_columns(&mut self, body: &[&Line]) {
        let mut rows = body.to_vec();
        rows.sort_by_key(|line| std::cmp::Reverse(line.phrases.len()));
        for line in rows.into_iter().filter(|line| line.phrases.len() > 1 || line.word_count() < 4) {
            line.phrases.iter().for_each(|phrase| self.take_in(phrase));
        }
        for line in self.header.clone().into_iter().rev() {
            for phrase in &line.phrases {
                if self.spanned(phrase).is_none() {
                    self.take_in(phrase);
                }
            }
        }
    }

    fn take_in(&mut self, phrase: &Span) {
        let first = self.columns.partition_point(|column| column.right <= phrase.left);
        let own = Column { left: phrase.left, right: phrase.right };
        match self.columns[first..].iter().take_while(|column| column.meets(phrase)).count() {
            0 => self.columns.insert(first, own),
            1 => {
                let column = &mut self.columns[first];
                *column = Column { left: column.left.min(own.left), right: column.right.max(own.right) };
            }
            _ => {}
        }
    }

    fn range(&self, holds: impl Fn(&Column) -> bool) -> Option<RangeInclusive<usize>> {
        Some(self.columns.iter().position(&holds)?..=self.columns.iter().rposition(&holds)?)
    }

    fn covered(&self, rule: &Rule) -> Option<RangeInclusive<usize>> {
        self.range(|column| (rule.from..rule.to).contains(&column.centre()))
    }

    /// The columns that a heading stands over, if they are several.
    fn spanned(&self, heading: &Span) -> Option<RangeInclusive<usize>> {
        let phrases = || self.header.iter().flat_map(|line| &line.phrases);
        let label = |column: &Column| phrases().find(|it| it.base > heading.base + 0.7 * it.size && column.meets(it));
        let is_free = |column: &Column| {
            let is_rival = |it: &Span| !std::ptr::eq(it, heading) && (it.base - heading.base).abs() < 0.7 * it.size;
            label(column).is_some() && !phrases().any(|it| is_rival(it) && column.meets(it))
        };
        let middle = heading.centre().0;
        let is_under = |rule: &&Rule| {
            (0.0..2.2 * heading.size).contains(&(rule.at - heading.base)) && (rule.from..rule.to).contains(&middle)
        };
        let ruled = self.short_rules.iter().find(is_under).and_then(|rule| self.covered(rule));
        let after = self.columns.partition_point(|column| column.centre() < middle);
        let is_between = (1..self.columns.len()).contains(&after) && {
            let pair = [self.columns[after - 1], self.columns[after]];
            let is_flush =
                |column: &Column| (column.left - heading.left).abs().min((column.right - heading.right).abs()) < 0.5;
            let offset = ((pair[0].centre() + pair[1].centre()) / 2.0 - middle).abs();
            pair.iter().all(|column| 2.0 * offset < (column.centre() - middle).abs() && !is_flush(column))
        };
        let touched =
            self.range(|column| column.meets(heading)).filter(|touched| touched.start() < touched.end() || !is_between);
        let touched = touched.or(is_between.then(|| after - 1..=after))?;
        // Without a rule to show it, a heading reaches further only over labels that are bare numbers, or
        // that stand level with one another in a row of their own.
        let is_bare = |column: &Column| label(column).is_some_and(|it| it.text.as_str().starts_with(char::is_numeric));
        let lower = |column: &Column| {
            let bases =
                phrases().filter(|it| it.base > heading.base + 0.7 * it.size && column.meets(it)).map(|it| it.base);
            bases.fold((f32::MAX, f32::MIN), |(top, bottom), base| (top.min(base), bottom.max(base)))
        };
        let (top, bottom) = lower(&self.columns[*touched.start()]);
        let is_sibling = |column: &Column| {
            let (other_top, other_bottom) = lower(column);
            top.min(other_top) - heading.base > 1.45 * heading.size
                && (top + bottom - other_top - other_bottom).abs() < 1.0
        };
        let reaches = |at: &usize| {
            let column = &self.columns[*at];
            is_free(column) && (is_bare(column) || is_sibling(column))
        };
        let first = (0..=*touched.start()).rev().take_while(reaches).last().unwrap_or(*touched.start());
        let last = (*touched.end()..self.columns.len()).take_while(reaches).last().unwrap_or(*touched.end());
        let columns = ruled.unwrap_or(first..=last);
        (columns.start() < columns.end() && self.columns[columns.clone()].iter().all(is_free)).then_some(columns)
    }

    /// The columns that a phrase merges. Words of neighbouring cells that merely touch merge nothing.
    fn merged(&self, line: &Line, phrase: &Span) -> Option<RangeInclusive<usize>> {
        if self.header.iter().any(|own| std::ptr::eq(*own, line)) {
            return self.spanned(phrase).or_else(|| self.is_title(line).then(|| 0..=self.columns.len() - 1));
        }
        let is_alone = line.phrases.len() == 1 && line.word_count() > 3;
        let touched = self.range(|column| column.meets(phrase)).filter(|columns| columns.start() < columns.end());
        touched.map(|columns| if is_alone { 0..=self.columns.len() - 1 } else { columns })
    }

    fn is_title(&self, line: &Line) -> bool {
        line.phrases.len() == 1 && self.columns.iter().filter(|column| column.meets(&line.phrases[0])).count() > 1
    }

    fn rule_band(&self, band: &Band, xs: &[f32], mesh: &mut Mesh) {
        let inner = band.lines.windows(2).map(|pair| between(&pair[0], &pair[1]));
        let ys: Vec<f32> = [band.top].into_iter().chain(inner).chain([band.bottom]).collect();
        let mut starts = vec![band.top; xs.len()];
        for (line, edges) in band.lines.iter().zip(ys.windows(2)) {
            for columns in line.phrases.iter().filter_map(|phrase| self.merged(line, phrase)) {
                let (from, to) = (xs[*columns.start()], xs[columns.end() + 1]);
                // The lines of one wrapped heading stay one cell.
                let goes_on = columns.clone().skip(1).all(|gutter| starts[gutter] == edges[0]) && edges[0] > band.top;
                if goes_on {
                    mesh.across.retain(|rule| (rule.at, rule.from, rule.to) != (edges[0], from, to));
                } else {
                    mesh.across.push(Rule { at: edges[0], from, to });
                }
                mesh.across.push(Rule { at: edges[1], from, to });
                for gutter in columns.skip(1) {
                    mesh.down.push(Rule { at: xs[gutter], from: starts[gutter], to: edges[0] });
                    starts[gutter] = edges[1];
                }
            }
        }
        mesh.down.extend(xs.iter().zip(starts).map(|(&at, from)| Rule { at, from, to: band.bottom }));
        self.rule_rows(band, xs, &ys, mesh);
    }

    /// Parts the rows of a band that holds several. `ys` are the heights between its lines.
    fn rule_rows(&self, band: &Band, xs: &[f32], ys: &[f32], mesh: &mut Mesh) {
        let lines = &band.lines;
        let fullest = lines.iter().map(|line| line.phrases.len()).max().unwrap_or(0);
        let is_row = |&at: &usize| {
            let (line, count) = (&lines[at], lines[at].phrases.len());
            let is_tail = line.phrases.iter().all(|phrase| phrase.text.as_str().starts_with('('));
            !self.header.iter().any(|own| std::ptr::eq(*own, line))
                && (has_figure(line) && count * 2 >= fullest
                    || count > 1 && count + 1 >= self.columns.len() && !is_tail)
        };
        let mut rows: Vec<usize> = (0..lines.len()).filter(is_row).collect();
        let header = lines.iter().take_while(|line| self.header.iter().any(|own| std::ptr::eq(*own, *line))).count();
        if (1..lines.len()).contains(&header) {
            mesh.across.push(Rule { at: ys[header], from: xs[0], to: xs[xs.len() - 1] });
        }
        // Beside a rule under every row, further lines without figures are wrapped text.
        let has_value =
            |at: &&usize| lines[**at].phrases[1..].iter().any(|it| it.text.as_str().contains(char::is_numeric));
        let is_labelled = |at: &&usize| has_figure(&lines[**at]) || self.columns[0].meets(&lines[**at].phrases[0]);
        if rows.iter().filter(has_value).filter(is_labelled).count() < 2 && rows.len() < 3 {
            rows.clear();
        }
        let levels: Vec<f32> = rows.iter().map(|&at| lines[at].base).collect();
        for (index, column) in self.columns.iter().enumerate() {
            let own = lines[header..].iter().filter(|line| line.phrases.iter().any(|phrase| column.meets(phrase)));
            let starts = merged_starts(&own.collect::<Vec<_>>(), &levels, index == 0);
            for row in starts.unwrap_or_else(|| (1..rows.len()).collect()) {
                let gap = |at: &usize| ((lines[*at].base - lines[at - 1].base) * 2.0).round() as i32;
                let widest = (rows[row - 1] + 1..=rows[row]).max_by_key(gap).unwrap_or(rows[row]);
                mesh.across.push(Rule { at: ys[widest], from: xs[index], to: xs[index + 1] });
            }
        }
    }
}

/// If a column's texts are each centred on a run of the rows at `levels`, the rows after the first at which a
/// run starts. The only text of the first column may also stand at the top.
fn merged_starts(own: &[&Line], levels: &[f32], is_first: bool) -> Option<Vec<usize>> {
    if is_first && matches!(own, [only] if Some(&only.base) == levels.first()) {
        return Some(Vec::new());
    }
    let is_wrap = |a: &&Line, b: &&Line| {
        b.base - a.base < 1.4 * a.size && !(levels.contains(&a.base) && levels.contains(&b.base))
    };
    let mut starts = vec![0];
    for text in own.chunk_by(is_wrap) {
        let (first, start) = (text[0], starts[starts.len() - 1]);
        let offset = |end: &usize| (first.base + text[text.len() - 1].base - levels[start] - levels[*end]).abs();
        starts.push((start..levels.len()).find(|end| offset(end) < 0.7 * first.size)? + 1);
    }
    (starts.pop() == Some(levels.len())).then(|| starts.into_iter().skip(1).collect())
}
