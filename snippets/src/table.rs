//! n! mod any m from a hardcoded table of every block-th factorial.
//!
//! Limits: any u64 modulus; n below the end of the table, which `factmod table --values` makes.
//! Cost: O(block) a query.

/// Returns `n! mod modulus`, where `table[k]` is `(k * block)! mod modulus`.
///
/// # Panics
/// If `block` is 0, or `n` is below the modulus and past the table's last block.
///
/// # Complexity
/// O(block).
///
/// # Examples
/// ```
/// let table = [1, 24, 40320 % 101]; // 0!, 4! and 8!
/// assert_eq!(factmod::factorial_from_table(5, 101, 4, &table), 120 % 101);
/// ```
pub fn factorial_from_table(n: u64, modulus: u64, block: u64, table: &[u64]) -> u64 {
    if n >= modulus {
        return 0;
    }
    let entry = *table.get((n / block) as usize).expect("n is past the end of the table");
    let mul = |a: u64, b: u64| (a as u128 * b as u128 % modulus as u128) as u64;
    (n - n % block + 1..=n).fold(entry, mul)
}
