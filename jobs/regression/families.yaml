# Counts from closed forms. They pass 2^200, so they are counted and not listed.
count: true
include: [families.jsonl]
