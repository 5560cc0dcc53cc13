//! The elements of an associative array, nested table or varray. The engine enforces each kind's rules.

use std::collections::BTreeMap;
use std::ops::Bound;

use ecow::EcoString;

use super::Value;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Key {
    Int(i32),
    Text(EcoString),
}

impl From<Key> for Value {
    fn from(key: Key) -> Value {
        match key {
            Key::Int(index) => i64::from(index).into(),
            Key::Text(text) => Value::text(text),
        }
    }
}

/// Elements in the order of their keys: a vector while the keys are consecutive integers, and a tree after that.
#[derive(Clone, Debug, Default)]
pub struct Collection {
    /// Empty whenever `sparse` is not.
    dense: Vec<Value>,
    /// The key of `dense[0]`.
    base: i32,
    sparse: BTreeMap<Key, Value>,
    extent: usize,
}

impl Collection {
    /// Indexed from 1.
    pub fn from_values(values: Vec<Value>) -> Collection {
        Collection { extent: values.len(), dense: values, base: 1, sparse: BTreeMap::new() }
    }

    /// Where `key` would be in the vector. Past its end if the key is too low, or is text.
    #[inline]
    fn slot(&self, key: &Key) -> usize {
        match key {
            Key::Int(index) => usize::try_from(i64::from(*index) - i64::from(self.base)).unwrap_or(usize::MAX),
            Key::Text(_) => usize::MAX,
        }
    }

    fn key_at(&self, slot: usize) -> Key {
        Key::Int(self.base.wrapping_add(slot as i32))
    }

    fn make_sparse(&mut self) {
        for (slot, value) in std::mem::take(&mut self.dense).into_iter().enumerate() {
            self.sparse.insert(self.key_at(slot), value);
        }
    }

    #[inline]
    pub fn get(&self, key: &Key) -> Option<&Value> {
        self.dense.get(self.slot(key)).or_else(|| self.sparse.get(key))
    }

    #[inline]
    pub fn get_mut(&mut self, key: &Key) -> Option<&mut Value> {
        let slot: usize = self.slot(key);
        self.dense.get_mut(slot).or_else(|| self.sparse.get_mut(key))
    }

    #[inline]
    pub fn set(&mut self, key: Key, value: Value) {
        if let Key::Int(index) = key {
            self.extent = self.extent.max(index.max(0) as usize);
            if self.count() == 0 {
                self.base = index;
            }
        }
        let slot: usize = self.slot(&key);
        if let Some(element) = self.dense.get_mut(slot) {
            *element = value;
        } else if slot == self.dense.len() && self.sparse.is_empty() {
            self.dense.push(value);
        } else {
            self.make_sparse();
            self.sparse.insert(key, value);
        }
    }

    #[inline]
    pub fn exists(&self, key: &Key) -> bool {
        self.get(key).is_some()
    }

    #[inline]
    pub fn count(&self) -> usize {
        self.dense.len() + self.sparse.len()
    }

    /// The slots of a nested table, deleted ones included.
    #[inline]
    pub fn extent(&self) -> usize {
        self.extent
    }

    pub fn first(&self) -> Option<Key> {
        if self.dense.is_empty() { self.sparse.keys().next().cloned() } else { Some(self.key_at(0)) }
    }

    pub fn last(&self) -> Option<Key> {
        if self.dense.is_empty() {
            self.sparse.keys().next_back().cloned()
        } else {
            Some(self.key_at(self.dense.len() - 1))
        }
    }

    /// The least key above `key`, which need not exist.
    pub fn next(&self, key: &Key) -> Option<Key> {
        if self.dense.is_empty() {
            return self.sparse.range((Bound::Excluded(key), Bound::Unbounded)).next().map(|(key, _)| key.clone());
        }
        let slot: usize = if *key < self.key_at(0) { 0 } else { self.slot(key).saturating_add(1) };
        (slot < self.dense.len()).then(|| self.key_at(slot))
    }

    /// The greatest key below `key`, which need not exist.
    pub fn prior(&self, key: &Key) -> Option<Key> {
        if self.dense.is_empty() {
            return self.sparse.range(..key).next_back().map(|(key, _)| key.clone());
        }
        (*key > self.key_at(0)).then(|| self.key_at(self.slot(key).min(self.dense.len()) - 1))
    }

    pub fn delete_all(&mut self) {
        self.dense.clear();
        self.sparse.clear();
        self.extent = 0;
    }

    /// Deletes the keys from `low` to `high`, both included. Their slots stay in the extent.
    pub fn delete_range(&mut self, low: &Key, high: &Key) {
        if low > high {
            return;
        }
        if !self.dense.is_empty() && *high >= self.key_at(self.dense.len() - 1) {
            self.dense.truncate(if *low < self.key_at(0) { 0 } else { self.slot(low) });
            return;
        }
        self.make_sparse();
        self.sparse.extract_if(low.clone()..=high.clone(), |_, _| true).for_each(drop);
    }

    /// Adds `count` slots after the last, each holding `value`.
    pub fn extend(&mut self, count: usize, value: Value) {
        for index in (self.extent + 1..=self.extent.saturating_add(count)).map_while(|index| i32::try_from(index).ok())
        {
            self.set(Key::Int(index), value.clone());
        }
    }

    /// Removes the last `count` slots, deleted ones included.
    pub fn trim(&mut self, count: usize) {
        self.extent = self.extent.saturating_sub(count);
        self.delete_range(&Key::Int((self.extent as i32).saturating_add(1)), &Key::Int(i32::MAX));
    }

    pub fn values(&self) -> impl DoubleEndedIterator<Item = &Value> {
        self.dense.iter().chain(self.sparse.values())
    }

    pub fn entries(&self) -> impl Iterator<Item = (Key, &Value)> {
        let dense = self.dense.iter().enumerate().map(|(slot, value)| (self.key_at(slot), value));
        dense.chain(self.sparse.iter().map(|(key, value)| (key.clone(), value)))
    }
}

impl PartialEq for Collection {
    fn eq(&self, other: &Collection) -> bool {
        self.entries().eq(other.entries())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn keys(collection: &Collection) -> Vec<Key> {
        std::iter::successors(collection.first(), |key| collection.next(key)).collect()
    }

    #[test]
    fn keys_stay_in_order_when_gaps_appear() {
        let mut table = Collection::default();
        for index in [5, 6, 7] {
            table.set(Key::Int(index), Value::Null);
        }
        assert_eq!(table.next(&Key::Int(-9)), Some(Key::Int(5)));
        assert_eq!(table.prior(&Key::Int(99)), Some(Key::Int(7)));
        table.set(Key::Int(-1), Value::Null);
        table.delete_range(&Key::Int(6), &Key::Int(6));
        assert_eq!(keys(&table), [-1, 5, 7].map(Key::Int));
    }

    #[test]
    fn deleted_slots_count_for_extend_and_trim() {
        let mut table = Collection::from_values(vec![1.into(), 2.into(), 3.into()]);
        table.delete_range(&Key::Int(3), &Key::Int(3));
        table.extend(1, Value::Null);
        assert_eq!(keys(&table), [1, 2, 4].map(Key::Int));
        table.trim(2);
        assert_eq!((keys(&table), table.extent()), ([1, 2].map(Key::Int).to_vec(), 2));
    }
}
