/* The window that the program starts with: new models, recent files and the examples. */
#pragma once

#include <adwaita.h>

#define IMM_TYPE_GALLERY (imm_gallery_get_type ())
G_DECLARE_FINAL_TYPE (ImmGallery, imm_gallery, IMM, GALLERY, AdwApplicationWindow)

/* Ends any search, and gives the course the keyboard. */
void imm_gallery_show_course (ImmGallery *self);
