import flowshop


def shortest_first(instance, reverse=False):
    order = instance.p1.argsort(kind="stable")
    return flowshop.schedule_in_order(instance, order[::-1] if reverse else order)
