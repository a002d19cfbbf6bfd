// The PDF report. Everything in `report` is data: show it, never evaluate it.
#let report = json(bytes(sys.inputs.report))

#let (ink, muted, accent) = (rgb("#23282f"), rgb("#59616c"), rgb("#17456e"))
#let (hairline, tint) = (0.4pt + rgb("#d3d9e0"), rgb("#eef3f8"))

// Lets words of at least `length` characters break: at their own joints, as in a tag such as 10-PU-101/A, and anywhere
// in a piece that is still too long. An empty box adds nothing to copied text.
#let wrapped(words, length: 32) = if length == 0 { words } else {
  let too-long = regex("\S{" + str(calc.max(length, 2)) + ",}")
  let (from, pieces) = (0, ())
  for word in words.matches(too-long) {
    let joints = word.text.matches(regex("[^-_/.\\\\]+[-_/.\\\\]*|[-_/.\\\\]+")).map(joint => joint.text)
    let parts = joints.map(joint => if joint.contains(too-long) { joint.clusters() } else { joint }).flatten()
    pieces += (words.slice(from, word.start), parts.join(box()))
    from = word.end
  }
  (..pieces, words.slice(from)).join()
}
#let small(words) = text(size: 7.5pt, fill: muted, wrapped(words))
#let picture(svg, ..options) = image(bytes(svg), format: "svg", ..options)
#let shortened(words, most) = {
  let letters = words.replace("\n", " ").clusters()
  if letters.len() > most { letters.slice(0, most - 1).join() + "…" } else { letters.join() }
}

#set document(title: report.title, author: report.author)
#set text(font: report.fonts, size: 9pt, fill: ink, hyphenate: false, ligatures: false)
#set par(leading: 0.62em, spacing: 1.1em)
#set block(spacing: 1.2em)
#set page(
  paper: if report.paper == "letter" { "us-letter" } else { "a4" },
  margin: (x: report.margin * 1pt, top: 66pt, bottom: 62pt),
  header: context if here().page() > 1 {
    set text(size: 7.5pt, fill: muted)
    grid(
      columns: (1fr, auto), column-gutter: 12pt, inset: (bottom: 5pt),
      shortened(report.title, 64), shortened(report.plant, 32), grid.hline(stroke: hairline),
    )
  },
  footer: context {
    set text(size: 7.5pt, fill: muted)
    grid(
      columns: (1fr, auto), column-gutter: 12pt,
      shortened(report.footer, 90), [Page #here().page() of #counter(page).final().first()],
    )
  },
)
#show heading.where(level: 1): it => block(
  width: 100%, above: 2em, below: 1em, inset: (bottom: 5pt), stroke: (bottom: 0.8pt + accent), sticky: true,
  text(size: 13pt, fill: accent, it.body),
)
#show heading.where(level: 2): it => block(
  above: 1.7em, below: 0.9em, sticky: true, text(size: 10.5pt, fill: accent, it.body),
)

#let callout(it) = {
  let (bar, ground) = if it.warning { (rgb("#c77700"), rgb("#fdf4e3")) } else { (accent, tint) }
  block(width: 100%, fill: ground, stroke: (left: 2.5pt + bar), inset: (x: 10pt, y: 9pt), breakable: it.text.len() > 900, {
    if it.title != "" { block(below: 0.8em, sticky: true, strong(wrapped(it.title))) }
    wrapped(it.text)
  })
}

#let key-figures(it) = block(breakable: false, grid(
  columns: (1fr,) * it.columns, gutter: 6pt, inset: 8pt,
  ..it.figures.map(each => grid.cell(stroke: hairline, stack(
    spacing: 7pt,
    text(size: 7.5pt, fill: muted, wrapped(each.label, length: 20)),
    text(
      size: if each.value.clusters().len() > 13 { 9.5pt } else { 12.5pt }, weight: "bold", fill: accent,
      wrapped(each.value, length: 15),
    ),
    ..if each.detail != "" { (text(size: 7pt, fill: muted, wrapped(each.detail, length: 20)),) },
  ))),
))

#let facts(it) = grid(
  columns: (16%, 84%), inset: (y: 4pt, right: 6pt), stroke: (bottom: hairline),
  ..it.pairs.map(((name, value)) => (text(fill: muted, wrapped(name, length: 20)), wrapped(value))).flatten(),
)

#let table-part(it, part, title) = block(above: 1.5em, sticky: it.note != "" and it.rows.len() <= 12, breakable: it.rows.len() > 12 or it.rows.flatten().join(default: "").len() > 1500, {
  if title != "" { block(below: 0.7em, sticky: true, text(size: 8.5pt, strong(wrapped(title)))) }
  set text(size: part.size * 1pt)
  let cells(row, style) = part.columns.zip(part.break_from).map(((column, length)) => table.cell(
    breakable: row.at(column).len() > 400, style(wrapped(row.at(column), length: length)),
  ))
  table(
    columns: part.widths.map(width => width * 1pt),
    inset: (x, _) => (left: report.padding * 1pt, right: (report.padding + part.gaps.at(x)) * 1pt, y: 4pt),
    align: (x, y) => (if it.numeric.at(part.columns.at(x)) { right } else { left }) + (if y == 0 { bottom } else { top }),
    stroke: (_, y) => (bottom: if y == 0 { 0.7pt + accent } else { hairline }),
    fill: (_, y) => if y == 0 { tint } else if y - 1 in it.highlighted { rgb("#f1f8ef") },
    table.header(..cells(it.headers, strong)),
    ..it.rows.enumerate().map(((y, row)) => cells(row, if y in it.highlighted { strong } else { cell => cell })).flatten(),
  )
})

#let data-table(it) = {
  for (index, part) in it.parts.enumerate() {
    table-part(it, part, if index == 0 { it.title } else { it.title + " (further columns)" })
  }
  if it.note != "" { block(above: 0.7em, small(it.note)) }
}

#let figures(it) = for row in it.pictures.chunks(2) {
  block(breakable: false, grid(
    columns: (1fr,) * calc.min(it.pictures.len(), 2), column-gutter: 10pt,
    ..row.map(each => stack(spacing: 4pt, picture(each.svg, width: 100%, alt: each.title), pad(x: 4pt, small(each.caption)))),
  ))
}

#let formula(it) = block(sticky: true, width: 100%, layout(room => {
  let width = calc.min(measure(picture(it.svg)).width, room.width)
  align(center, picture(it.svg, width: width, alt: it.latex))
}))

#let steps(it) = for (place, each) in it.steps.enumerate() {
  block(breakable: false, above: 0.9em, below: 0.9em, grid(
    columns: (20pt, 1fr, 146pt), inset: (x, _) => (bottom: 7pt, left: if x == 2 { 10pt } else { 0pt }), stroke: (bottom: hairline),
    text(size: 13pt, weight: "bold", fill: accent, str(place + 1)),
    stack(spacing: 6pt, text(size: 10pt, strong(wrapped(each.title))), text(size: 8.5pt, wrapped(each.why))),
    align(right, stack(spacing: 6pt, text(size: 10pt, weight: "bold", fill: accent, each.worth), small(each.sureness))),
  ))
}

// A long list stands in two columns, so that it does not take the page.
#let contents = context {
  let lines = query(heading.where(level: 1)).map(each => block(spacing: 0.7em, link(
    each.location(), [#each.body #box(width: 1fr, repeat(gap: 2pt, text(fill: muted)[.])) #each.location().page()],
  )))
  let parts = lines.chunks(calc.max(1, if lines.len() > 6 { calc.ceil(lines.len() / 2) } else { lines.len() }))
  block(below: 0.9em, sticky: true, strong(text(fill: accent)[Contents]))
  grid(columns: (1fr,) * parts.len(), column-gutter: 24pt, ..parts.map(part => part.join()))
}

#let draw = (
  Heading: it => heading(level: 2, wrapped(it.text)),
  Paragraph: it => par(if it.small { small(it.text) } else { wrapped(it.text) }),
  Bullets: it => list(spacing: 0.8em, ..it.points.map(wrapped)),
  Callout: callout,
  KeyFigures: key-figures,
  Steps: steps,
  Facts: facts,
  Table: data-table,
  Figures: figures,
  Formula: formula,
  Contents: _ => contents,
  PageBreak: _ => pagebreak(weak: true),
)

#grid(
  columns: (1fr, auto), column-gutter: if report.logo == none { 0pt } else { 18pt }, align: horizon,
  text(size: 19pt, weight: "bold", fill: accent, wrapped(report.title, length: 22)),
  if report.logo != none {
    context {
      let size = measure(picture(report.logo))
      picture(report.logo, width: calc.min(120pt, 42pt * (size.width / size.height)))
    }
  },
)
#block(width: 100%, inset: (top: 9pt), stroke: (top: 1.5pt + accent), below: 1.8em, grid(
  columns: (auto,) * report.byline.len(), column-gutter: 28pt,
  ..report.byline.map(((name, value)) => stack(spacing: 5pt, small(name), wrapped(value, length: 24))),
))

#for section in report.sections {
  let blocks = section.blocks
  // A break that opens a section comes before its title.
  if blocks.first().kind == "PageBreak" {
    pagebreak(weak: true)
    blocks = blocks.slice(1)
  }
  if section.title != "" { heading(level: 1, wrapped(section.title)) }
  for each in blocks {
    let drawn = draw.at(each.kind)(each)
    if each.leads_to_plot { block(sticky: true, width: 100%, drawn) } else { drawn }
  }
}
