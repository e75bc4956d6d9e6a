//! A field of bytes, moved into AES's for as long as a decoder works in it.
//!
//! There GFNI multiplies or inverts 32 elements in one instruction. In any other field each product
//! also maps its factors there, and itself back.

use once_cell::race::OnceBox;

use super::affine::{self, Embedding};
use super::{Binary8, Field, Kind};
use crate::error::Result;
use crate::memory;
use crate::simd::Simd;

/// AES's field, and the embedding of another field in it.
pub(crate) struct AesImage {
    pub field: Field,
    embedding: Embedding,
}

impl Field {
    fn embedding(&self) -> Option<Embedding> {
        match self.kind() {
            Kind::Binary8(tables) if self.backend.has_gfni() => tables.embedding,
            _ => None,
        }
    }

    /// Whether the back end has GFNI, and this field lies inside AES's.
    pub(crate) fn has_aes_image(&self) -> bool {
        self.embedding().is_some()
    }
}

fn aes_field() -> Result<&'static Field> {
    static FIELD: OnceBox<Field> = OnceBox::new();
    memory::once(&FIELD, || Field::binary(8, 0x11b))
}

impl AesImage {
    /// Makes the tables that every image shares, if `field` will want them. That takes more stack
    /// than a decoder has to spare, so a code does it when it is made.
    pub fn prepare(field: &Field) -> Result<()> {
        if field.has_aes_image() {
            aes_field()?;
        }
        Ok(())
    }

    pub fn of(field: &Field) -> Result<Option<Self>> {
        let Some(embedding) = field.embedding() else {
            return Ok(None);
        };
        let field = aes_field()?.with_backend(field.backend);
        Ok(Some(Self { field, embedding }))
    }

    /// The images of some elements.
    pub fn elements(&self, elements: &[u16]) -> Result<Vec<u16>> {
        let image = |&x: &u16| affine::apply(self.embedding.into, x as u8).into();
        memory::collect(elements.iter().map(image))
    }

    /// Its arithmetic, on a back end with GFNI.
    #[inline(always)]
    pub fn lanes<S: Simd>(&self, simd: S) -> Binary8<'_, S, true> {
        let field = &self.field;
        let Kind::Binary8(tables) = field.kind() else {
            unreachable!("a field of bytes")
        };
        Binary8 {
            simd,
            field,
            tables,
        }
    }

    #[inline(always)]
    pub fn enter<S: Simd>(&self, s: S, bytes: S::V) -> S::V {
        s.affine(bytes, s.splat(self.embedding.into))
    }

    /// The matrix that takes elements back out of `image`, for `Simd::affine`. With no image, it is
    /// the identity.
    #[inline(always)]
    pub fn matrix_back(image: Option<&Self>) -> u64 {
        image
            .map_or(Embedding::IDENTITY, |image| image.embedding)
            .back
    }
}
