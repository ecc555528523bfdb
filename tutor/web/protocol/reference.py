"""What can be looked up: the syllabus and the glossary."""

from importlib import import_module

from problem_bank import catalogue
from tutor.progress.course import Course, built_in
from tutor.progress.memory import is_card
from tutor.progress.syllabus import title_of, whole_syllabus
from tutor.web.protocol.request import Json, Request, Student
from tutor.web.protocol.views import inline


def syllabus(student: Student, request: Request) -> Json:
    """What is on offer, with the student's mastery of each type. A topic's `what` names as much of it as is offered."""
    offered, memories, topics = Course(student.progress.usual_course).items, student.progress.memories(), []
    topic_of = whole_syllabus()
    for topic in catalogue.topics():
        everything = [item for item, of in topic_of.items() if of == topic]
        if not (items := [item for item in everything if item in offered]):
            continue
        types = [
            {"name": name, "title": title_of(name), "mastery": memories[name].mastery if name in memories else None}
            for name in items
            if not is_card(name)
        ]
        named = {
            "name": topic,
            "title": catalogue.topic_title(topic),
            "what": [topic] if items == everything else items,
        }
        topics.append({**named, "types": types, "cards": len(items) - len(types)})
    courses = [{"name": name, "title": each["title"], "about": each["about"]} for name, each in built_in().items()]
    return {"topics": topics, "courses": [] if student.offered else courses}


def glossary(student: Student, request: Request) -> Json:
    from problem_bank.glossary import all_terms
    from problem_bank.glossary.search import search, suggestions

    query = request.text("query", 200).strip()
    found = search(query, all_terms()) if query else all_terms()
    terms = [
        {
            "name": term.name,
            "chinese": term.chinese,
            "definition": inline(term.definition),
            "also": term.also,
            "topic": "General statistics" if term.topic == "general" else catalogue.topic_title(term.topic),
        }
        for term in found
    ]
    return {"terms": terms, "suggestions": [] if found else suggestions(query, all_terms())}


def algebra(student: Student, request: Request) -> None:
    """Have a site fetch sympy now, for use offline."""
    import_module("sympy")


HANDLERS = (syllabus, glossary, algebra)
