"""Does this x minimise ‖Ax − b‖ over x ≥ 0, and is the reported norm right?"""
