//! From a field and its back end to their vector arithmetic.

/// Evaluates `$body` with `$l` bound to the field's `Lanes`.
macro_rules! with_lanes {
    ($field:expr, |$l:ident| $body:expr) => {{
        let field: &$crate::field::Field = $field;
        match field.kind() {
            $crate::field::Kind::Binary8(_) => $crate::field::with_binary8!(field, |$l| $body),
            _ => $crate::field::with_shorts!(field, |$l| $body),
        }
    }};
}

/// [`with_lanes`] for any field but those of [`with_binary8`]. Its elements are `u16`.
macro_rules! with_shorts {
    ($field:expr, |$l:ident| $body:expr) => {{
        let field: &$crate::field::Field = $field;
        match field.kind() {
            $crate::field::Kind::Binary16(_) if field.backend().has_shuffle() => {
                $crate::field::with_binary16!(field, |$l| $body, else {
                    unreachable!("it has a shuffle")
                })
            }
            &$crate::field::Kind::Prime(constants) => {
                $crate::simd::with_simd!(field.backend(), |simd| {
                    let $l = $crate::field::Prime { simd, field, constants };
                    $body
                })
            }
            _ => {
                let $l = $crate::field::Logarithmic(field);
                $body
            }
        }
    }};
}

/// [`with_lanes`] for a field known to be GF(2^m) with m ≤ 8.
macro_rules! with_binary8 {
    ($field:expr, |$l:ident| $body:expr) => {{
        let field: &$crate::field::Field = $field;
        let tables = field.byte_tables();
        $crate::simd::with_shuffles!(field.backend(), |simd| {
            let $l = $crate::field::Binary8 { simd, field, tables };
            $body
        }, else {
            let $l = $crate::field::Scalar { field, products: tables.products() };
            $body
        })
    }};
}

/// Evaluates `$body` with `$c` bound to the `Columns` of a field of bytes, on the widest vectors of
/// `$backend`. That is the field's own, which may have been narrowed.
macro_rules! with_columns {
    ($backend:expr, $field:expr, |$c:ident| $body:expr) => {{
        let field: &$crate::field::Field = $field;
        $crate::simd::with_wide!($backend, |simd| {
            let $c = $crate::field::Binary8 { simd, field, tables: field.byte_tables() };
            $body
        }, else $crate::field::with_binary8!(field, |$c| $body))
    }};
}

/// Likewise for its `Products`.
macro_rules! with_products {
    ($backend:expr, $field:expr, |$p:ident| $body:expr) => {{
        let field: &$crate::field::Field = $field;
        let tables = field.byte_tables();
        $crate::simd::with_wide!($backend, |simd| {
            if let Some(embedding) = field.embedding() {
                let $p = $crate::field::InAes { simd, embedding };
                $body
            } else {
                let $p = $crate::field::ByLogs { simd, tables };
                $body
            }
        }, else if let Some(embedding) = field.embedding() {
            $crate::simd::with_gfni!($backend, |simd| {
                let $p = $crate::field::InAes { simd, embedding };
                $body
            })
        } else {
            $crate::simd::with_shuffles_alone!($backend, |simd| match tables.pairs(simd) {
                Some(pairs) => {
                    let $p = $crate::field::InNibblePairs { simd, pairs };
                    $body
                }
                None => {
                    let lanes = $crate::field::Binary8 { simd, field, tables };
                    let $p = $crate::field::Plain { lanes, tables };
                    $body
                }
            }, else {
                let lanes = $crate::field::Scalar { field, products: tables.products() };
                let $p = $crate::field::Plain { lanes, tables };
                $body
            })
        })
    }};
}

/// [`with_lanes`] for a field known to be GF(2^m) with m > 8.
macro_rules! with_binary16 {
    ($field:expr, |$l:ident| $body:expr) => {
        $crate::field::with_binary16!($field, |$l| $body, else {
            let $l = $crate::field::Logarithmic($field);
            $body
        })
    };
    ($field:expr, |$l:ident| $body:expr, else $without_shuffle:expr) => {{
        let field: &$crate::field::Field = $field;
        let $crate::field::Kind::Binary16(tables) = field.kind() else {
            unreachable!("a wide binary field")
        };
        $crate::simd::with_shuffles!(field.backend(), |simd| {
            let $l = $crate::field::Binary16 { simd, field, tables };
            $body
        }, else $without_shuffle)
    }};
}

/// Evaluates `$body` with `$E` as the type of the field's elements. A cold decoder is generic in that
/// alone, so it is compiled twice. Its vector steps each choose a kernel, by [`with_lanes_of`].
macro_rules! with_element {
    ($field:expr, |$E:ident| $body:expr) => {
        if $field.is_binary8() {
            type $E = u8;
            $body
        } else {
            type $E = u16;
            $body
        }
    };
}

/// [`with_lanes`] for a field whose elements are known to be `$E`.
macro_rules! with_lanes_of {
    ($E:ty, $field:expr, |$l:ident| $body:expr) => {
        if const { size_of::<$E>() == 1 } {
            $crate::field::with_binary8!($field, |$l| $body)
        } else {
            $crate::field::with_shorts!($field, |$l| $body)
        }
    };
}

/// [`with_lanes`] for GF(2^m), and a body that takes `Lines`. With a `$tower`, they are sheared.
macro_rules! with_lines {
    ($field:expr, $tower:expr, |$l:ident| $body:expr) => {{
        let field: &$crate::field::Field = $field;
        let backend = field.backend();
        let tables = match ($tower, field.kind()) {
            (Some($crate::field::Tower { products, .. }), _) => Some(products),
            (None, $crate::field::Kind::Binary16(tables)) => Some(tables),
            (None, _) => None,
        };
        match tables {
            Some(tables) => $crate::simd::with_wide!(backend, |simd| {
                let $l = $crate::field::Binary16 { simd, field, tables };
                $body
            }, else $crate::simd::with_shuffles!(backend, |simd| {
                let $l = $crate::field::Binary16 { simd, field, tables };
                $body
            }, else {
                let $l = $crate::field::Logarithmic(field);
                $body
            })),
            None => $crate::field::with_columns!(backend, field, |$l| $body),
        }
    }};
}

pub(crate) use {
    with_binary8, with_binary16, with_columns, with_element, with_lanes, with_lanes_of, with_lines,
    with_products, with_shorts,
};
