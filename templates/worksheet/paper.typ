{% import "worksheet/parts.typ" as parts %}
{% macro part(p, alone) %}
#kept({{ ("true" if p.kept else "false") | safe }})[
{{ parts.asked(p, alone) }}
{% if p.part.blanks %}
{{ p.part.blanks | blocks }}
{% endif %}
{% if p.rulings %}
#under(stack(..range({{ p.rulings }}).map(_ => block(width: 100%, height: 8mm, stroke: (bottom: dots)))))
{% endif %}
#block(width: 100%, height: {{ p.room + 4 * p.answer_line }}mm, above: 2mm){% if p.answer_line %}[#align(right + bottom)[Answer #field({{ p.part.takes.answer_line }}mm)[]]]{% endif %}

#v(3mm)
]
{% endmacro %}
#set page(footer: foot[{{ label or front.title }}])
#cover[{{ front.course }}][{{ front.title }}][{% for fact in facts + [number] if fact %}{% if not loop.first %} #h(0.6em) · #h(0.6em) {% endif %}{{ fact }}{% endfor %}]
#v(5mm)
#wide(grid(columns: (auto, 1fr, auto, 45mm), column-gutter: 0.6em, align: bottom,
  [Name], field(100%)[{{ student.name }}], [#h(1em) Student number], field(100%)[{{ student.id }}]))
#v(1mm)
#wide(text(size: 10pt, list(indent: 0pt, {% for line in instructions %}[{{ line }}], {% endfor %})))
#rule

{% for q in questions %}
{% set alone = q.parts | length == 1 %}
{% if q.apart and not loop.first %}
#pagebreak(weak: true)
{% endif %}
#v(4mm, weak: false)
#kept({{ ("true" if q.kept >= 0 else "false") | safe }})[
{{ parts.heading(q) }}
{% if q.kept > 0 %}
{{ part(q.parts[0], alone) }}
{% endif %}
]
{% for p in q.parts[1 if q.kept > 0 else 0:] %}
{{ part(p, alone) }}
{% endfor %}
{% endfor %}
#wide(align(center, smallcaps[End of questions]))

{% for section in appendix %}
#v(4mm)
{% if section.narrow and section.apart %}
#pagebreak(weak: true)
{{ section.blocks[:1] | blocks(level=2) }}
#wide(columns(2, gutter: 6mm)[{{ section.blocks[1:] | blocks }}])
{% elif section.narrow %}
#kept(true)[
{{ section.blocks[:1] | blocks(level=2) }}
#wide(grid(columns: (1fr, 1fr), column-gutter: 6mm, {% for column in section.columns %}[{{ column | blocks }}], {% endfor %}))
]
{% else %}
{% if section.apart %}
#pagebreak(weak: true)
{% endif %}
#kept({{ ("false" if section.apart else "true") | safe }})[
{{ section.blocks | blocks(level=2) }}
]
{% endif %}
{% endfor %}
