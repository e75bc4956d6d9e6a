//! From a field and its back end to their vector arithmetic.

/// Evaluates `$body` with `$l` bound to the field's [`Lanes`].
macro_rules! with_lanes {
    ($field:expr, |$l:ident| $body:expr) => {{
        let field: &$crate::field::Field = $field;
        $crate::simd::with_simd!(field.backend(), |simd| match field.kind() {
            $crate::field::Kind::Binary8(tables) => {
                let $l = $crate::field::Binary8 { simd, field, tables };
                $body
            }
            $crate::field::Kind::Binary16(tables) => {
                let $l = $crate::field::Binary16 { simd, field, tables };
                $body
            }
            &$crate::field::Kind::Prime(constants) => {
                let $l = $crate::field::Prime { simd, field, constants };
                $body
            }
        })
    }};
}

pub(crate) use with_lanes;
