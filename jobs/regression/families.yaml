# Counts from closed forms. Some exceed 2^200, so the unifiers are counted and not listed.
count: true
include: [families.jsonl]
