//! The assignment of least total cost, by shortest augmenting paths.
//!
//! A row whose cheapest column is still free takes one pass over the columns. So a sweep in which few roots compete
//! costs the square of the degree, and only unrelated rows come near its cube.

/// For each column of a square table of this `size`, its row in the cheapest assignment. The table lies row by row.
pub fn cheapest_owners(costs: &[f64], size: usize) -> Vec<usize> {
    let mut owners: Vec<Option<usize>> = vec![None; size];
    // With these taken off the costs, each row's own column is its cheapest.
    let mut prices = vec![0.0; size];
    let mut open = Vec::with_capacity(size);
    let mut reached = Vec::with_capacity(size);
    let mut came_from = vec![None; size];

    for added in 0..size {
        open.clear();
        open.extend((0..size).map(|column| Path { column, length: f64::INFINITY }));
        reached.clear();
        let mut row = added;
        let mut via = None;
        let mut length_so_far = 0.0;
        let end = loop {
            let mut nearest = 0;
            let mut least = f64::INFINITY;
            for (place, path) in open.iter_mut().enumerate() {
                let length = length_so_far + (costs[row * size + path.column] - prices[path.column]);
                if length < path.length {
                    path.length = length;
                    came_from[path.column] = via;
                }
                if path.length < least {
                    least = path.length;
                    nearest = place;
                }
            }
            let path = open.remove(nearest);
            let Some(owner) = owners[path.column] else { break path };
            reached.push(path);
            row = owner;
            via = Some(path.column);
            length_so_far = path.length - (costs[row * size + path.column] - prices[path.column]);
        };

        for path in &reached {
            prices[path.column] -= end.length - path.length;
        }
        let mut column = end.column;
        while let Some(previous) = came_from[column] {
            owners[column] = owners[previous];
            column = previous;
        }
        owners[column] = Some(added);
    }
    owners.into_iter().flatten().collect()
}

/// The shortest way that is known from the row that is being added to a column.
#[derive(Clone, Copy)]
struct Path {
    column: usize,
    length: f64,
}
