//! The form of a fused function for a GPU.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::{Error, Result};

use super::batch::{Batches, joined, nested};
use super::{Form, Function};
use crate::emit::{function, generated, shader};
use crate::interpret::Shape;
use crate::residue::hash;

impl Function<'_> {
    /// `name_gpu` and `name_wgsl`. They are left out without the feature that runs them.
    pub(super) fn gpu(&self, visibility: &TokenStream) -> Result<TokenStream> {
        let Self { types, fused, name: single, parameters, .. } = self;
        let rt = &types.rt;
        let declared = |role: &Ident, shape: &TokenStream| quote!(impl #rt::gpu::#role<#shape>);
        let Some(Batches { declarations, mut shapes, mut inputs, outputs }) =
            self.batches(&declared, &|item| quote!(&#rt::gpu::Buffer<#item>))
        else {
            let message = format!(
                "a GPU holds only types with named fields, and tuples of up to 12 parts; `{single}` has another"
            );
            return Err(Error::new(single.span(), message));
        };
        for (place, ..) in self.slices() {
            let slice = &parameters[place];
            shapes.insert(place, quote!(()));
            inputs.insert(place, quote!(#rt::gpu::Shared(#slice)));
        }
        let gpu = self.added_parameter("gpu");
        let kernel = generated(&format_ident!("__KERNEL_{:X}", hash(&single.to_string())));
        let [name, text] =
            ["gpu", "wgsl"].map(|form| generated(&format_ident!("{}_{form}", single.unraw())));
        let (shapes, result) = (nested(&shapes), types.written(&fused.result, Form::Shape));
        let (value, inputs, outputs) =
            (self.gpu_kernel(&outputs)?, nested(&inputs), joined(&outputs));
        let docs = format!(
            "Queues `{single}` for each element of the buffers.\n\n# Errors\nIf the buffers differ in length, or \
             are past a limit of the device. An element with no result shows at the next wait."
        );
        let rest = quote! {
            #name(#gpu: &#rt::gpu::Gpu, #(#declarations),*) -> ::core::result::Result<(), #rt::gpu::Error> {
                #rt::gpu::run::<#shapes, #result, _, _>(#gpu, &#kernel, #inputs, #outputs)
            }
        };
        let deprecation = self.deprecation();
        let call = function(
            declarations.len() + 1,
            &quote!(#[doc = #docs] #deprecation #visibility),
            &rest,
        );
        let docs =
            format!("The whole compute shader of `{single}`. Its first lines say how to run it.");
        Ok(quote! {
            #rt::with_gpu! {
                #call

                #[doc = #docs]
                #deprecation
                #[must_use]
                #visibility fn #text() -> #rt::gpu::String {
                    #rt::gpu::plain_text(&#kernel)
                }

                static #kernel: #rt::gpu::Kernel = #value;
            }
        })
    }

    fn gpu_kernel(&self, outputs: &[Ident]) -> Result<TokenStream> {
        let Self { types, fused, slots, .. } = self;
        let (rt, body) = (&types.rt, shader::compute_body(types.model, &self.name, fused)?);
        let kept = slots
            .unchanged
            .iter()
            .map(|&leaf| slots.result[leaf])
            .flat_map(|x| x.nth..x.nth + x.of.slots());
        let part = |name: &Ident, form: TokenStream, ty: &Shape| {
            let (name, width) = (name.to_string(), types.slots(ty));
            quote!((#name, #rt::gpu::Part { form: #rt::gpu::Form::#form, width: #width }))
        };
        let results = match &fused.result {
            Shape::Tuple(parts) if outputs.len() > 1 => &parts[..],
            whole => std::slice::from_ref(whole),
        };
        let form = if fused.can_fail { quote!(Optional) } else { quote!(Write) };
        let written = outputs.iter().zip(results).map(|(name, ty)| part(name, form.clone(), ty));
        let read = self.parameters.iter().zip(&fused.parameters).map(|(name, ty)| {
            match (ty, outputs.iter().position(|output| output == name)) {
                (Shape::Slice(item), _) => part(name, quote!(Shared), item),
                (_, Some(place)) => {
                    let first: usize = results[..place].iter().map(|ty| types.slots(ty)).sum();
                    part(name, quote!(Old(#first)), ty)
                }
                _ => part(name, quote!(Read), ty),
            }
        });
        let (name, can_fail, can_panic) =
            (self.name.unraw().to_string(), fused.can_fail, fused.has_rare());
        Ok(quote! {
            #rt::gpu::Kernel {
                name: #name,
                body: #body,
                kept: &[#(#kept),*],
                can_fail: #can_fail,
                can_panic: #can_panic,
                plain: &[#(#written,)* #(#read),*],
            }
        })
    }
}
