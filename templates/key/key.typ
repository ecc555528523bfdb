{% import "worksheet/parts.typ" as parts %}
#set page(footer: foot[{{ kind }}{{ ": " ~ label if label }}])
#set text(size: {{ 9.5 if compact else 10.5 }}pt)
#cover[{{ front.course }}][{{ front.title }}][*{{ kind }}*{% for fact in [label, front.date] if fact %} #h(0.6em) · #h(0.6em) {{ fact }}{% endfor %}]
{% if warning %}
#wide(align(center, emph[{{ warning }}]))
{% endif %}
#rule
#let roomy(body) = { show math.equation.where(block: false): set text(top-edge: "bounds", bottom-edge: "bounds"); body }
{% if not compact %}
#heading(level: 1)[Final answers]
{% endif %}
{% for q in questions %}
#v(5mm)
#question[{{ q.number }}][{{ q.title | inline }}][{{ q.code }}][{{ q.marks }}]
#wide(grid(columns: (12mm, 1fr, gutter), row-gutter: 0.8em, align: (left, left, right),
{% for answer in answers[q.number] %}
  [{{ answer.label }}], roomy[{{ answer.text | inline }}{% for note in answer.notes %} \ #text(size: 0.9em, fill: luma(50))[{{ note | inline }}]{% endfor %}], [\[{{ answer.marks }}\]],
{% endfor %}
))
{% endfor %}
{% if not compact %}
#pagebreak()
#heading(level: 1)[Worked solutions]
{% for q in questions %}
{% if not loop.first %}
#v(7mm)
{% endif %}
#block(width: 100%, sticky: {{ ("false" if q.stem else "true") | safe }}, breakable: {{ ("false" if q.kept >= 0 else "true") | safe }})[
{{ parts.heading(q) }}
]
{% for p in q.parts %}
#v(1.5mm)
#block(sticky: true, width: 100%, breakable: {{ ("false" if p.kept else "true") | safe }})[
{{ parts.asked(p, q.parts | length == 1) }}
]
#block(width: 100%, inset: (left: 6mm, y: 1mm), outset: (left: -3mm), stroke: (left: 0.8pt + luma(170)))[
{{ p.part.solution | blocks }}
{% if division(p.part) %}

#text(size: 0.9em, roomy[{{ division(p.part) | inline }}])
{% endif %}
{% if common_mistakes(p.part) %}

#set text(size: 0.9em)
#block(sticky: true, below: 0.7em, emph[Common mistakes])
#list({% for line in common_mistakes(p.part) %}roomy[{{ full_size(line) | inline }}], {% endfor %})
{% endif %}
]
{% endfor %}
{% endfor %}
{% endif %}
