"""Good cuts early. Nothing here is relied on: a goal checks what it is offered."""
