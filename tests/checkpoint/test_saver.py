import sys
import threading

import pytest

from parallel_roster.checkpoint.saver import Saver


class SlowStore:
    def __init__(self, succeeds=True):
        self.may_end, self.saved, self._succeeds = threading.Event(), [], succeeds

    def save(self, checkpoint):
        assert self.may_end.wait(60)
        self.saved.append(1 / checkpoint)
        return self._succeeds


def test_a_write_does_not_hold_up_its_caller_and_the_last_comes_after_it():
    store, interval = SlowStore(), sys.getswitchinterval()
    with Saver(store) as saver:
        saver.begin(1)
        assert not saver.is_free()
        store.may_end.set()
        saver.save_last(2)
        assert store.saved == [1, 0.5]
        assert saver.is_free()
    assert sys.getswitchinterval() == pytest.approx(interval)


def test_the_last_write_is_tried_twice():
    store = SlowStore(succeeds=False)
    store.may_end.set()
    with Saver(store) as saver:
        saver.save_last(1)
    assert store.saved == [1, 1]


def test_a_fault_in_a_write_reaches_the_caller():
    store = SlowStore()
    store.may_end.set()
    with Saver(store) as saver:
        saver.begin(0)
    with pytest.raises(ZeroDivisionError):
        saver.is_free()
